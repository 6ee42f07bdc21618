"""An answer for every k or every budget."""
