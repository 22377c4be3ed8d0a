"""This is the Holdings Schema's own XML. The Bath Profile, ESN B1 and JSON are written from the same objects."""
