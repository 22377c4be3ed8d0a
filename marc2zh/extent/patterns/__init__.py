"""A publication pattern (853-855) predicts the issues of a run."""
