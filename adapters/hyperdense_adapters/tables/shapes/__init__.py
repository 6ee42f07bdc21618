"""A reader for each way in which a table may hold hyperedges."""
