"""The functions that `import dbstudy` offers."""
