"""The parts that `auto` is composed of."""
