"""`auto` beside HiGHS and CP-SAT on the cases with gates. About 17 minutes; 3 with --reuse."""

from benchmarks.report import publish
from benchmarks.rules import compared

if __name__ == "__main__":
    publish("gates", compared("gates", __doc__))
