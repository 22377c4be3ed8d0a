"""Reading holdings statements: tokens, then grammar, then the one reading that fits."""
