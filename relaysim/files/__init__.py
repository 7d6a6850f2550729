"""Reading users' files, however they were saved, with a file and line for every problem."""
