"""What a title will become, for a cataloguer: in the terminal, or as one HTML page."""
