"""`auto` beside HiGHS and CP-SAT on the cases with gates. About 17 minutes; 3 with --reuse."""

from benchmarks.rules import main

if __name__ == "__main__":
    main("gates", __doc__)
