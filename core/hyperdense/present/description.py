"""A presentation as plain text alone, which is what `describe` returns and a notebook shows."""

from html import escape
from typing import NamedTuple


class Listing(NamedTuple):
    """A short table, its columns by falling importance. The first `words` of them are text."""

    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]
    words: int = 1

    def html(self) -> str:
        head, *body = (
            "<tr>" + "".join(_cell(tag, x, i < self.words) for i, x in enumerate(row)) + "</tr>"
            for tag, row in [("th", self.header), *(("td", row) for row in self.rows)]
        )
        return (
            f'<div class="listing"><table><caption>{escape(self.title)}</caption>'
            f"<thead>{head}</thead><tbody>{''.join(body)}</tbody></table></div>"
        )


class Description(NamedTuple):
    """Plain text throughout: whoever shows it must escape it."""

    headline: str
    facts: list[tuple[str, str]]
    listings: list[Listing]

    def html(self) -> str:
        """A fragment without scripts."""
        facts = "".join(
            f"<tr>{_cell('th', name, True)}{_cell('td', text, True)}</tr>"
            for name, text in self.facts
        )
        parts = [
            f'<p class="headline"><strong>{escape(self.headline)}</strong></p>',
            f'<table class="facts">{facts}</table>',
        ]
        parts += [listing.html() for listing in self.listings]
        # The classes keep a notebook from reading two dollar signs in labels as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _cell(tag: str, text: str, left: bool) -> str:
    return f'<{tag} style="text-align:{"left" if left else "right"}">{escape(text)}</{tag}>'
