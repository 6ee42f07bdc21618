"""Where the server is and who logs in. A URI is never repeated until it is known to be clean."""

import os
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j.options import Login

_FROM_ENVIRONMENT = "neo4j:"
_OPEN = ("Driver", "Session", "Transaction", "ManagedTransaction")
# Wider than what is valid, so that a mistyped URI is not reported, password and all, as a file.
_MEANT = re.compile(
    r"\s*((bolt|neo4j)[\w+]*(:/|//|:$|:.*@)|https?://.*:747[34](/|$)|.*:7687/?$)", re.IGNORECASE
)
_VALID = re.compile(
    r"((bolt|neo4j)(\+s|\+ssc)?://([\w.-]+|\[[0-9a-f:.]+\])(:(?P<port>\d{1,5}))?)/?"
    r"(\?(policy|region)=[\w.-]+)?",
    re.IGNORECASE,
)


def is_database(target: Any) -> bool:
    """Whether `target` is meant as a Neo4j URI, or is a driver, a session or a transaction."""
    if isinstance(target, str):
        return bool(_MEANT.match(target))
    return _is_one_of(target, *_OPEN, *(f"Async{name}" for name in _OPEN))


def are_records(target: Any) -> bool:
    first = target[0] if type(target) in (list, tuple) and target else None
    return _is_one_of(target, "Result", "EagerResult") or _is_one_of(first, "Record")


def is_bound(target: Any) -> bool:
    """Whether it has its database already."""
    return _is_one_of(target, *_OPEN[1:])


def _is_one_of(target: Any, *classes: str) -> bool:
    """Whoever has such an object has imported the driver."""
    return any(isinstance(target, getattr(sys.modules.get("neo4j"), x, ())) for x in classes)


@dataclass(frozen=True)
class Address:
    uri: str | None
    """None for what the caller has opened."""
    user: str
    password: str | None = field(repr=False)
    database: str | None

    @classmethod
    def of(cls, target: Any, login: Login) -> "Address":
        """An option outranks the env file, which outranks the environment."""
        if not is_database(target):
            raise hd.InputError(
                "Neo4j takes a URI such as bolt://localhost:7687, or a Driver, a Session or a "
                "Transaction."
            )
        if not isinstance(login.password, str | None):
            raise hd.InputError("The password must be text.")
        if not isinstance(target, str):
            if not _is_one_of(target, *_OPEN):
                raise hd.InputError("Give a synchronous driver, or a list of your query's records.")
            if is_bound(target) and (login.user or login.password or login.database):
                raise hd.InputError("A session or a transaction has its own login and database.")
            if login.user or login.password or login.env_file:
                raise hd.InputError("An open driver has its own login. Give only `database`.")
            return cls(None, "", None, login.database)
        layers = [_read_env_file(login.env_file) if login.env_file else {}, dict(os.environ)]

        def variable(*names: str) -> str | None:
            return next(filter(None, (layer.get(n) for layer in layers for n in names)), None)

        uri = variable("NEO4J_URI") if target.strip() == _FROM_ENVIRONMENT else target
        if uri is None:
            raise hd.InputError("neo4j: stands for NEO4J_URI, which is not set. Give a URI.")
        return cls(
            _checked(uri.strip()),
            login.user or variable("NEO4J_USERNAME", "NEO4J_USER") or "neo4j",
            login.password or variable("NEO4J_PASSWORD"),
            login.database or variable("NEO4J_DATABASE"),
        )

    def __str__(self) -> str:
        return f"Neo4j at {self.uri}" if self.uri else "Neo4j"


def _checked(uri: str) -> str:
    if "@" in uri:
        raise hd.InputError(
            "The Neo4j URI holds a user or a password, which other programs could see. "
            "Remove them, and use --user with NEO4J_PASSWORD, --env-file or the prompt."
        )
    valid = _VALID.fullmatch(uri)
    if not valid or int(valid["port"] or 0) > 65535:
        raise hd.InputError(
            "The Neo4j URI is not of the form bolt://HOST:PORT. The schemes are bolt and neo4j, "
            "with +s or +ssc for TLS, and the port is usually 7687. --database names a database."
        )
    return uri


def _read_env_file(path: Path) -> dict[str, Any]:
    from dotenv import dotenv_values

    try:
        with open(path, encoding="utf-8-sig") as file:
            # Interpolation would change a password that holds a dollar sign.
            values = dotenv_values(stream=file, interpolate=False)
    except OSError as error:
        raise hd.InputError(f"Cannot read the env file {path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise hd.InputError(f"The env file {path} is not UTF-8. Save it as that.") from None
    if not any(name.startswith("NEO4J_") for name in values):
        raise hd.InputError(f"The env file {path} has no line such as NEO4J_PASSWORD=...")
    return dict(values)
