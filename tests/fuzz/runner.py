"""Reads damaged copies of some samples under caps: runner.py SHARD SHARDS ROUNDS.

It prints a line for each that ends in anything but a result or an `InputError`. If one takes too
long or kills the process, the file `last` holds it.
"""

import faulthandler
import logging
import random
import re
import resource
import sys
import warnings
from pathlib import Path

import hyperdense as hd
from tests.fuzz.samples import samples

SECONDS, BYTES = 60, 1 << 30
"""For one input, on a busy machine; and beyond what the valid samples take."""
PIECES = [
    b"",
    b"0",
    b"-1",
    b"99999999999999999999",
    b"99999999",
    b"1e999",
    b"1.5",
    b"nan",
    b"null",
    b"true",
]
PIECES += [b"[]", b"{}", b'""', b"[[1]]", b"\xff", b"\0", b"\xef\xbb\xbf", "²\xa0".encode()]
PIECES += [bytes([mark]) for mark in b'\n\r\t ,;"#%<[{(`=*:|']


def mutated(content, rng):
    for _ in range(rng.randint(1, 3)):
        start, end = rng.choice([m.span() for m in re.finditer(rb'(?s)"\w*"|\w+|.|$', content)])
        at = rng.randrange(len(content) + 1)
        content = rng.choice(
            [
                *[content[:start] + rng.choice(PIECES) + content[end:]] * 5,
                content[:at] + rng.choice(PIECES) + content[at:],
                content[:at] + rng.randbytes(1) + content[at + 1 :],
                content[:at] + content[start : start + 20] + content[at:],
                content[:at],
            ]
        )
    return content


def cap_memory():
    used = int(Path("/proc/self/status").read_text().split("VmData:")[1].split()[0]) << 10
    resource.setrlimit(resource.RLIMIT_DATA, (used + BYTES,) * 2)


def main(shard, shards, rounds):
    warnings.simplefilter("ignore")
    logging.disable()
    own = list(samples().items())[shard::shards]
    for _, sample in own:
        sample.read(sample.clean)
    cap_memory()
    for name, sample in own:
        rng = random.Random(0)
        for content in (mutated(sample.clean, rng) for _ in range(rounds)):
            Path("last").write_text(f"{name}: {content!r}")
            faulthandler.dump_traceback_later(SECONDS, exit=True)
            try:
                sample.read(content)
            except hd.InputError:
                pass
            except Exception as error:
                print(f"{name}: {error!r:.300} on {content!r}")
    faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
