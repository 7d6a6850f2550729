"""A vendor's register list to a profile. `convert.import_list` is the way in."""
