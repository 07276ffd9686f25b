"""The explorer in a Jupyter cell. Python decides everything; `static/` only listens and draws."""
