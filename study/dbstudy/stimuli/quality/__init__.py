"""How faithful the projections are, as numbers and as a picture."""
