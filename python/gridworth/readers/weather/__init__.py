"""Weather and modelled output, as their publishers lay them out."""
