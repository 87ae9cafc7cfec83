"""`schedule`: panels that are moved through the year."""
