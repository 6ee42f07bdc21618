"""What cells hold: labels, lists, amounts and dates."""
