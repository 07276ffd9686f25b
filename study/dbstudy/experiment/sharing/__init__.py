"""A copy of a study that is fit for a public archive."""
