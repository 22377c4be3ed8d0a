"""A title becomes flat rows, for a spreadsheet or a data frame."""
