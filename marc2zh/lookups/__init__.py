"""The tables that users give beside their records."""
