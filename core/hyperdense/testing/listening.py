"""What a source or a sink says while it is tried."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from hyperdense.model.errors import HyperdenseError, located


def told(error: Exception) -> str:
    return str(error) if isinstance(error, HyperdenseError) else located(error)


@contextmanager
def warnings_kept() -> Iterator[list[str]]:
    """Collect the library's warnings instead of showing them."""
    logger, messages = logging.getLogger("hyperdense"), []

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING:
            messages.append(record.getMessage())
        return False

    logger.addFilter(keep)
    try:
        yield messages
    finally:
        logger.removeFilter(keep)
