"""Tables of start and end as a source."""
