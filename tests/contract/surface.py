"""Records the public surface in surface.txt: `python -m tests.contract.surface`.

A line that is gone is a break, and a new line is an addition.
"""

import argparse
import sys
from itertools import chain
from pathlib import Path

from tests.contract.command_facts import flag_facts, json_facts, plugin_facts
from tests.contract.python_facts import python_facts, setting_facts

SNAPSHOT = Path(__file__).with_name("surface.txt")


def present():
    return set(chain(python_facts(), setting_facts(), flag_facts(), plugin_facts(), json_facts()))


def promised():
    return set(SNAPSHOT.read_text("utf-8").splitlines())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accept-breaks", action="store_true", help="drop lines that are gone")
    accept_breaks = parser.parse_args().accept_breaks
    now, before = present(), promised()
    for sign, facts in (("added", now - before), ("BROKEN", before - now)):
        for fact in sorted(facts):
            print(sign, fact)
    if before - now and not accept_breaks:
        sys.exit("Nothing was written: users rely on the BROKEN lines. See --accept-breaks.")
    SNAPSHOT.write_text("".join(f"{fact}\n" for fact in sorted(now)), "utf-8")


if __name__ == "__main__":
    main()
