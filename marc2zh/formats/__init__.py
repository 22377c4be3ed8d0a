"""Each format arranges the model and writes it. A format counts and judges nothing, and reads no MARC field."""
