"""Settings that send the pieces of a solve to the workers."""

from hyperdense.cluster.connection import Cluster
from hyperdense.cluster.pool import RemotePool
from hyperdense.cluster.seeds import Seeds
from hyperdense.model.arrays import Ints
from hyperdense.model.problems import Problem
from hyperdense.solve.clock import off_clock
from hyperdense.solve.context import require_taken
from hyperdense.solve.grid import fits
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated


class ClusterSettings(Settings):
    """`scheduler` is an open Client."""

    def pool(self, shared: object, stop_flag: Ints) -> RemotePool:
        with off_clock():
            return RemotePool(Cluster(self.scheduler), shared, stop_flag)

    def rivals(self, problem: Problem) -> Seeds | None:
        if treated(problem).is_ratio:
            return None
        if fits(problem.hypergraph):  # Or else the solver is asked about the rounded problem.
            require_taken(self.registry, self.solver, problem)
        with off_clock():
            return Seeds(problem, self)
