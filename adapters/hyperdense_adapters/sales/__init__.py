"""What order lines mean, in a table or in a graph: tests, amounts, dates and returns."""
