"""Other libraries' objects as sources."""
