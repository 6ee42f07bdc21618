"""Substitutes, things made from parts and near misses, as one mechanism: the gate."""
