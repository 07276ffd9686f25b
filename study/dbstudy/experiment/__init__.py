"""A participant's run: trials, records, resuming and replay."""
