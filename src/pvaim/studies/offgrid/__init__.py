"""`offgrid`: panels and a battery with no grid."""
