"""The studies that can be named: the bundled ones, study files, and starters for new ones."""
