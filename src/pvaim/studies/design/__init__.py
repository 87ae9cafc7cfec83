"""`design`: the best equipment for a building, or for each building of a district."""
