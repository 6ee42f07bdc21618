"""What to call a group's hyperedges and vertices, where the input says so plainly."""

import re
from collections.abc import Sequence

from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.present.nouns import Noun, plain_nouns
from hyperdense.present.wording import Wording

_PREFIX = re.compile(r"([A-Za-z_]{2,20})(?:[-_]\d|[:=])")


def nouns(h: Hypergraph, vertices: Sequence[Label] = ()) -> tuple[Noun, Noun]:
    """The nouns for `h`'s hyperedges and for these of its vertices.

    Unless the user has a word for them, the prefixes of their labels, as in 'phone-17', say more
    than the input's columns or node labels do.
    """
    words, prefixed = Wording(h), plain_nouns(dict.fromkeys(map(_prefix, vertices)))
    if not prefixed or any(h.origin.words[:1]):
        return words.edge, words.vertex
    return words.edge, Noun.of(prefixed, "and")


def _prefix(label: Label) -> str:
    if isinstance(label, tuple):
        return label[0] if len(label) == 2 and isinstance(label[0], str) else ""
    found = _PREFIX.match(label) if isinstance(label, str) else None
    return found[1] if found else ""
