"""Choosing for new data: a half-life and a bonus for popular vertices, set on data held out."""
