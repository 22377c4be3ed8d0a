"""The CSV files that users give beside their records."""
