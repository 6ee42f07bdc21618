"""The order in which to get things."""
