"""Files that are not tables, turned into the rows of a register list."""
