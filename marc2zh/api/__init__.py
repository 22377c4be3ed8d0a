"""The library calls that `marc2zh` exports."""
