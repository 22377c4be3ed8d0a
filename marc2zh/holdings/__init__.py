"""From a title's records to one account of what is held."""
