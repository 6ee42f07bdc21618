"""Which few things, taken together, complete the most?

The things are the vertices of a hypergraph. A hyperedge is covered when all its vertices are
chosen, as an order is filled when all its items are in stock. `dksh`, `mpu`, `min_exp` and
`frontier` ask which vertices to choose, `load` reads an input, and `save` writes a result.

Every example in these docstrings assumes the first line of this one:

>>> import hyperdense as hd
>>> hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2).vertices
('jam', 'tea')

For annotations, `Label` is any hashable value, `Ints` and `Mask` are numpy arrays of integers and
of truth values, and `Ids` is `Ints` or a sequence of integers. `__init__.pyi` lists every name.
"""

__version__ = "0.1.0"


def _attach() -> None:
    """Not until a name is needed, so that the command line is ready for Ctrl-C at once."""
    import lazy_loader

    made = lazy_loader.attach_stub(__name__, __file__)
    globals().update(zip(("__getattr__", "__dir__", "__all__"), made, strict=True))


def __getattr__(name: str) -> object:
    _attach()
    return globals()[name] if name == "__all__" else __getattr__(name)


def __dir__() -> list[str]:
    _attach()
    return __dir__()
