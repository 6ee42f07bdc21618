"""The public functions that ask a question, and the one path that they all take."""
