"""Beyond one machine, on Dask. Nothing here is imported unless a scheduler is given."""
