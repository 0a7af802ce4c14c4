"""Prices, load and generation, as their publishers lay them out."""
