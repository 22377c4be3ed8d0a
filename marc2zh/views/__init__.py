"""The account, arranged for an element set. A view selects and arranges; it counts and judges nothing."""
