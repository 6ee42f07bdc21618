"""Small hypergraphs with labels that are hard to write down."""

from decimal import Decimal

from hypothesis import strategies as st

import hyperdense as hd

AWKWARD = ["007", "7", "a b", "a,b", "a;b", "a|b", "a\tb", 'say "hi"', '"', "=1+1", "'=x", "@x"]
AWKWARD += ["-5", "+x", "'", "#", "# x", "%", "[1]", "{", "<a>", "&amp;", "é", "茶", "NA", "1.5"]
LETTERS = st.characters(codec="utf-8", exclude_categories=["Cc", "Cn"], exclude_characters="\ufeff")
LINE = st.sampled_from(AWKWARD) | st.text(LETTERS, min_size=1, max_size=4).map(str.strip).filter(
    len
)
TEXT = LINE | st.just("two\nlines")
WHOLE = st.integers(-5, 2**62)
AMOUNT = st.integers(0, 10**6) | st.decimals(0, 1000, places=3) | st.just(Decimal("1.234"))


@st.composite
def hypergraphs(draw, label, amount=AMOUNT):
    vertices = draw(st.lists(label, min_size=1, max_size=6, unique=True))
    members = st.lists(st.sampled_from(vertices), min_size=1, max_size=4)
    named = draw(st.dictionaries(label, members, min_size=1, max_size=5))
    weights = draw(st.none() | st.fixed_dictionaries(dict.fromkeys(named, amount)))
    costs = draw(st.none() | st.fixed_dictionaries(dict.fromkeys(vertices, amount)))
    return hd.Hypergraph.from_edges(named, weights=weights, costs=costs, vertices=vertices)
