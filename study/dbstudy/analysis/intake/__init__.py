"""From a study's records, or from anybody's table, to `Trials`."""
