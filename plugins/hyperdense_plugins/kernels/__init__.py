"""Compiled loops. Importing a module here imports numba, so do it under `hd.off_clock()`."""
