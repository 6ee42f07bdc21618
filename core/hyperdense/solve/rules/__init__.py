"""What core does around a solver for a question with rows."""
