"""These are the statements of the schema's predecessor, the OPAC/Holdings draft of 1998."""
