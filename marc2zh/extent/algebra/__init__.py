"""The algebra compares, unites and cuts runs, and says whether a part is held, not held or unknown."""
