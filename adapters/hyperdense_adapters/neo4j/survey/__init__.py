"""What `info` says of a whole database: the questions that it can answer, from samples."""
