"""Readers of one cell each. They judge the columns first, and then read the rows."""
