"""What dated lines of sales mean, whichever source holds them."""
