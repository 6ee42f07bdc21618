"""Groups of flags that several commands share. `binding` spreads them into Typer options."""
