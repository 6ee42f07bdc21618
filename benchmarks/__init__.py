"""Speed and quality measurements, each beside a peer. Run a module with `python -m`."""
