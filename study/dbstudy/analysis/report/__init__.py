"""Results put into words, tables, figures and a page."""
