"""Writes orders.csv and orders-next.csv: two months at an invented hardware shop.

Most customers come for a job and need everything on its list. Some add a small thing from the
counter, which makes those things popular although they seldom complete an order.
"""

import csv
import random
from pathlib import Path

JOBS = [
    (18, "paint, roller, tray", "masking tape, dust sheet"),
    (13, "wall plugs, screws", "drill bit, shelf bracket"),
    (10, "sealant, sealant gun", "scraper"),
    (9, "filler, sandpaper", "scraper, paint"),
    (8, "tiles, tile adhesive, grout", "spacers, sponge"),
    (7, "wood stain, brush", "sandpaper, white spirit"),
    (6, "compost, seeds", "pots, trowel"),
    (5, "hose, hose connector", "sprinkler"),
    (4, "tap washer, thread tape", "spanner"),
    (4, "cable, socket", "fuses, screws"),
    (3, "hinges, screws", "door handle"),
    (2, "padlock", "chain"),
]
"""How common each is, what it always needs, and what it sometimes needs."""
COUNTER = ["gloves", "batteries", "bin bags", "light bulb"]


def write(path: Path, first: int, count: int) -> None:
    rng = random.Random(first)
    jobs = rng.choices(JOBS, [share for share, _, _ in JOBS], k=count)
    with path.open("w", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(["order", "item"])
        for order, (_, always, sometimes) in enumerate(jobs, first):
            items = always.split(", ")
            items += [item for item in sometimes.split(", ") if rng.random() < 0.25]
            items += [item for item in COUNTER if rng.random() < 0.11]
            rows.writerows((order, item) for item in items)


if __name__ == "__main__":
    write(Path(__file__).with_name("orders.csv"), 1001, 200)
    write(Path(__file__).with_name("orders-next.csv"), 2001, 200)
