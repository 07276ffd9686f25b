"""How well a projection keeps each point's neighbours."""
