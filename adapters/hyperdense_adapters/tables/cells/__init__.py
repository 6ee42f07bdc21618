"""What cells hold: labels, lists and amounts."""
