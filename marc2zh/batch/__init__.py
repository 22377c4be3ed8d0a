"""This package does a whole run: grouping by title, workers, the report and the output."""
