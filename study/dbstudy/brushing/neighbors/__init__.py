"""What the MD space says about each point: neighbours, density and closeness."""
