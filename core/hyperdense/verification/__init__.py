"""Checking a saved result against the data, trusting nothing in it."""
