"""What each group shares and who holds it: a whole table, and an excerpt of that."""

from collections.abc import Sequence
from itertools import islice

from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import number, printable
from hyperdense.present.facts import Excerpt
from hyperdense.present.tables import Column, Table, vertex_columns
from hyperdense.present.wording import Wording, names
from hyperdense.results.dense.group import Group
from hyperdense.results.dense.nouns import nouns

_ROWS, _LEAST_ROWS, _HOLDERS = 30, 2, 6
"""In the excerpt: in all, for one group, and the names in a row."""
_MOST_HOLDERS = 1000


def table(groups: Sequence[Group], h: Hypergraph, most: int | None) -> Table:
    rows = list(islice(((group, each) for group in groups for each in group.shared), most))
    words, edges = Wording(h), nouns(h)[0].plural
    holders = [names(x.holders[:_MOST_HOLDERS], len(x.holders)) for _, x in rows]
    counts, elsewhere = [len(x.holders) for _, x in rows], [x.elsewhere for _, x in rows]
    columns = [
        Column("rank", "rank", "number", [g.rank for g, _ in rows], "The group's place."),
        Column("id", "id", "label", [g.id for g, _ in rows], "The group's lasting name."),
        *vertex_columns([x.vertex for _, x in rows], h.origin.names, words),
        Column("count", edges, "number", counts, f"How many of the group's {edges} hold it."),
        Column(
            "elsewhere", "elsewhere", "number", elsewhere, "How many hold it outside the group."
        ),
        Column("holders", "held by", "text", holders, "Those in the group that hold it."),
    ]
    return Table("What is shared, and by whom", columns, sum(len(g.shared) for g in groups))


def excerpt(groups: Sequence[Group], h: Hypergraph) -> Excerpt:
    words, most, rows = Wording(h), max(_LEAST_ROWS, _ROWS // len(groups)), []
    for group in groups:
        for at, each in enumerate(group.shared[:most]):
            holders = names(each.holders[:_HOLDERS], len(each.holders))
            elsewhere = number(each.elsewhere) if each.elsewhere else ""
            rank = printable(group.rank) * (not at)
            rows.append((rank, words.named(each.vertex), holders, elsewhere))
    total = sum(len(group.shared) for group in groups)
    title = "What is shared, and by whom"
    title += f" ({len(rows)} of {total:,}; -o FILE or --json lists all)" * (len(rows) < total)
    titles = {"rank": "rank", "vertex": words.vertex.singular, "holders": "held by"}
    titles |= {"elsewhere": "elsewhere"} if any(row[3] for row in rows) else {}
    return Excerpt.of("shared", title, titles, rows, ("label", "text", "text"))._replace(
        repeats=True
    )
