"""Tilts and sizes for a system with no grid."""
