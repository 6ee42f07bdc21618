"""Parsing XML within the limits, with the line of each fault."""

from typing import NoReturn
from xml.parsers import expat

from hyperdense_adapters.reading import limits
from hyperdense_adapters.reading.text import Text


class GraphWalk:
    """Visits the elements of a document that holds one graph, in which others may nest."""

    def __init__(self, text: Text) -> None:
        self._text, self._graphs = text, 0
        self._parser = expat.ParserCreate()
        self.open: list[str] = []
        """The names of the elements around the current place, outermost first."""

    def walk(self, content: str) -> None:
        parser = self._parser
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self.characters
        parser.EntityDeclHandler = lambda *_: self.refuse("XML entities are not read.")
        try:
            parser.Parse(content, True)
        except expat.ExpatError as error:
            fault = expat.ErrorString(error.code)
            raise self._text.error(f"This is not valid XML: {fault}.", error.lineno) from None
        if not self._graphs:
            raise self._text.error("There is no <graph> in it.")

    def element(self, name: str, attributes: dict[str, str]) -> None:
        """Called at each start tag."""

    def end(self, name: str) -> None:
        """Called at each end tag."""

    def characters(self, data: str) -> None:
        """Called with each run of text."""

    def refuse(self, message: str) -> NoReturn:
        raise self._text.error(message, self._parser.CurrentLineNumber)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._graphs += name == "graph" and "graph" not in self.open
        if len(self.open) >= limits.NESTING:
            self.refuse(f"The nesting is deeper than the limit of {limits.NESTING}.")
        if self._graphs > 1:
            self.refuse("There is more than one graph. Save each in its own file.")
        for needed in {"node": ["id"], "edge": ["source", "target"]}.get(name, ()):
            if needed not in attributes:
                self.refuse(f"The {name} has no {needed}.")
        self.element(name, attributes)
        self.open.append(name)

    def _end(self, name: str) -> None:
        self.open.pop()
        self.end(name)
