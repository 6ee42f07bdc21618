"""Facts, tables and charts with keys, for every renderer, in the user's own words."""
