"""This package reads the tables that users give beside their records."""
