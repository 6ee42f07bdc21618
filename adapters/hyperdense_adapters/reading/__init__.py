"""From bytes to cells: opening, decompressing, decoding and splitting, once for every format."""
