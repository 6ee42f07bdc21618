"""The folder of what one release offered and stored. `record.py` writes it."""

import json
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).with_name("releases")


@dataclass(frozen=True)
class Release:
    folder: Path

    def __str__(self):
        return self.folder.name

    @property
    def surface(self):
        return self.folder / "surface.txt"

    @property
    def files(self):
        """The inputs, and every file that the release wrote from them."""
        return self.folder / "files"

    @property
    def plugin(self):
        return self.folder / "scaffolded"

    def read(self, name):
        """Nothing, if the release is older than that kind of entry."""
        path = self.folder / f"{name}.json"
        return json.loads(path.read_text("utf-8")) if path.exists() else {}

    def write(self, name, entries):
        """A JSON object, with a line for each entry."""
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        text = "{\n" + ",\n".join(lines) + "\n}\n"
        (self.folder / f"{name}.json").write_text(text, "utf-8", newline="\n")


RELEASES = [Release(path.parent) for path in sorted(FOLDER.glob("*/surface.txt"))]


def contents(h):
    """All that a hypergraph holds, as JSON. repr tells 1 from 1.0, True and '1'."""
    return {
        "vertices": list(map(repr, h.vertex_labels)),
        "edges": list(map(repr, h.edge_labels)),
        "members": [h.edge(e).tolist() for e in range(h.n_edges)],
        "weights": h.weight_amounts.texts(),
        "costs": h.cost_amounts.texts(),
    }


def differences(before, now, path=""):
    """Where JSON has lost a field or changed a value. It may gain fields."""
    if isinstance(before, dict) and isinstance(now, dict):
        for key, value in before.items():
            if key in now:
                yield from differences(value, now[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif isinstance(before, list) and isinstance(now, list) and len(before) == len(now):
        for index, (old, new) in enumerate(zip(before, now, strict=True)):
            yield from differences(old, new, f"{path}[{index}]")
    elif before != now:
        yield f"{path} was {before!r} and is {now!r}"
