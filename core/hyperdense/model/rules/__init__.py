"""Rules on a choice: from what the user writes to the rows that a solver gets."""
