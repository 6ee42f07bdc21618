"""Following the solvers of levels and of groups, and checking what they yield."""
