"""How a reader declares an option. Importing this is cheap."""

from dataclasses import field
from typing import Any


def option(help: str, default: Any = None, metavar: str | None = None, **more: Any) -> Any:
    metadata = {"help": help, "stored": True, **more} | ({"metavar": metavar} if metavar else {})
    return field(default=default, metadata=metadata)
