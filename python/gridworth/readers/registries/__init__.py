"""Lists of power plants, as their publishers lay them out."""
