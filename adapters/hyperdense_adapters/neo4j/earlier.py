"""The groups that the record of a mark keeps, so that `--since` can start from them."""

import json
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import layout
from hyperdense_adapters.neo4j.connection import connect, rows
from hyperdense_adapters.neo4j.options import Login

_OF_A_GROUP = ("id", "edges", "vertices", "borrowed")
_OF_ALL = ("schema_version", "problem", "gone", "dormant")


def record(found: hd.Groups) -> str:
    """The part of their JSON that says who was in which."""
    document = found.to_dict()
    groups = [{name: group[name] for name in _OF_A_GROUP} for group in document["groups"]]
    kept = {name: document[name] for name in _OF_ALL if name in document}
    return json.dumps(kept | {"groups": groups})


class Fetcher:
    """It holds a login, which a copy in a pickle does not."""

    def __init__(self, target: Any, login: Login) -> None:
        self._way: tuple[Any, Login] | None = target, login

    def __getstate__(self) -> dict[str, Any]:
        return {"_way": None}

    def __call__(self, name: str) -> Any:
        if self._way is None:
            raise hd.InputError(f"Read the graph again to find the groups {name!r} in Neo4j.")
        query = f"MATCH (m:{layout.MARK}) WHERE m.property = $name RETURN properties(m)"
        with connect(*self._way) as server:
            found = server.read(rows, query, name=name)
        for (mark,) in found:
            layout.require_known(mark, f"The mark {name!r}")
            if "groups" in mark:
                return json.loads(mark["groups"])
        raise hd.InputError(
            f"--since {name} names no file, and no groups with ids were written to Neo4j with "
            f"--write-property {name}. For a first run, leave out --since."
        )
