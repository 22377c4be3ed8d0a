"""Statements and notes are read here: first as tokens, then by a grammar, then in the one way that fits."""
