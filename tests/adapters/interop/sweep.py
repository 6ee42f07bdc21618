"""A column 'x' of two values, as the key, as the vertex and beside both."""

import json

import pytest

import hyperdense as hd

ROLES = {"key": ("x", "item"), "vertex": ("order", "x"), "unused": ("order", "item")}
ROWS = [0, 0, 1, 1]


def columns(role, values):
    plain = {"order": [7, 8, 8, 9], "item": ["tea", "jam", "tea", "bun"]}
    return {name: plain.get(name, values) for name in (*ROLES[role], "x")}


def check(data, role, expected, solve=False):
    """`expected` is the text of the two labels, or the name of the type that is refused."""
    key, vertex = ROLES[role]
    named = {} if role == "unused" else {"edge_column": key, "vertex_column": vertex}
    if role != "unused" and isinstance(expected, str):
        with pytest.raises(hd.InputError, match=f"'x' holds .*{expected}|may hold {expected}s"):
            hd.load(data, **named)
        return
    h = hd.load(data, **named)
    assert h.n_incidences == 4
    if role != "unused":
        assert [*map(str, h.edge_labels if role == "key" else h.vertex_labels)] == expected
    if solve and role != "unused":
        result = hd.dksh(h, k=2, solver="popular")
        saved = json.loads(json.dumps(result.to_dict(), allow_nan=False))
        assert result.objective and hd.verify(h, saved), hd.verify(h, saved)
        assert len(result.to_pandas()) == 2
