"""The window of `dbstudy explore` and `dbstudy.brush`."""
