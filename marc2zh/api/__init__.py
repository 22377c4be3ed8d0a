"""This package has the library calls that `marc2zh` exports."""
