"""A title's records become one account of what is held."""
