"""One choice of vertices."""
