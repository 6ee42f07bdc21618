"""Registers the practical solvers."""

import hyperdense as hd
from hyperdense_plugins.popular import Popular


@hd.hookimpl
def hyperdense_solvers() -> list[hd.Solver]:
    return [
        Popular(),
    ]
