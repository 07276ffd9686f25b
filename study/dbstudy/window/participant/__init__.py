"""A participant's run on screen, from consent to thanks."""
