"""The compiled loops of the paper's algorithms. Import them only under `hd.off_clock()`."""
