"""A preview shows a cataloguer what a title will become, in the terminal or as one HTML page."""
