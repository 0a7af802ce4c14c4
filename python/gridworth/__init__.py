"""Gridworth: what a wind, solar or battery plant is worth, to its owner and to the grid."""

__version__ = "0.1.0"
