"""What is said of a result, once. A renderer goes by keys and roles, and never reads the text."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Any, Literal, NamedTuple, Self

from hyperdense.present.description import Description, Listing
from hyperdense.present.tables import FIGURES, Column, Kind

Tone = Literal["", "good", "warning", "bad", "quiet"]


class Fact(NamedTuple):
    key: str
    """Its name for programs, such as "quality"."""
    text: str
    role: Literal["detail", "caveat", "listed"] = "detail"
    """A caveat says how far to rely on the result. What is listed stands in a whole table too."""
    tone: Tone = ""
    is_cut: bool = False
    """Whether it names only the first of many."""
    aside: str = ""
    """What follows the text for a reader who did not run the command. There may be no text."""
    title: str = ""

    @property
    def name(self) -> str:
        """Its name for people."""
        return self.title or self.key.replace("_", " ").capitalize()


class Numeral(str):
    """A number as text, for a renderer that would rather have the number."""

    number: float

    @classmethod
    def of(cls, number: float, text: str) -> Self:
        made = cls(text)
        made.number = number
        return made


class Excerpt(NamedTuple):
    """A short table whose cells are text. Its columns of words come first."""

    key: str
    title: str
    columns: list[Column]
    repeats: bool = False
    """Whether a whole table has the same rows."""
    tones: Sequence[Tone] = ()
    """By row."""

    @classmethod
    def of(
        cls,
        key: str,
        title: str,
        titles: Mapping[str, str],
        rows: Sequence[Any],
        words: Sequence[Kind] = ("label",),
    ) -> Self:
        """`titles` are by the columns' keys. `words` are the kinds of those before the figures."""
        kinds: Iterator[Kind] = chain(words, repeat("number"))
        columns = [
            Column(name, shown, next(kinds), [row[at] for row in rows], "")
            for at, (name, shown) in enumerate(titles.items())
        ]
        return cls(key, title, columns)

    def listing(self) -> Listing:
        rows = list(zip(*(column.values for column in self.columns), strict=True))
        words = sum(column.kind not in FIGURES for column in self.columns)
        return Listing(self.title, tuple(column.title for column in self.columns), rows, words)


class Presentation(NamedTuple):
    """Plain text throughout: whoever shows it must escape it."""

    title: str
    headline: str
    facts: list[Fact]
    excerpts: list[Excerpt]
    brief: str = ""
    """The headline with round figures, for the top of a report, if it has one."""

    def described(self) -> Description:
        facts = [(fact.name, fact.text) for fact in self.facts if fact.text]
        return Description(self.headline, facts, [each.listing() for each in self.excerpts])
