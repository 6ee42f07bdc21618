"""Choosing for new data: a bonus for popular vertices, set by cross-validation."""
