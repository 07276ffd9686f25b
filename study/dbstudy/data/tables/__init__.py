"""The guesswork that untidy tables need."""
