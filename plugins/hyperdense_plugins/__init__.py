"""The built-in solvers, and the kernels that they share."""
