"""What `plan` returns."""
