"""The stimulus files and their manifest."""
