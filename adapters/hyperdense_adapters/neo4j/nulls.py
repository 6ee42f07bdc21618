"""Making `collect()` fail on a null, which the server otherwise drops without a word.

A vertex without its key would shrink its hyperedge, and that is a wrong answer. So the argument of
each `collect()` is wrapped in an expression that has the same value and type, or else fails.
"""

import re

_ALARM = "hyperdense: collect() met a null"
PARAMETERS = {"hyperdense_alarm": _ALARM}

_QUOTED = re.compile(
    r"""(?P<comment>//[^\n\r]*|/\*.*?\*/)|`[^`]*`|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*\"""", re.DOTALL
)
_CALL = re.compile(
    r"(?<![\w.$])collect(?:_list)?\s*\(\s*(?:DISTINCT\b|ALL\s+(?=\w))?\s*", re.IGNORECASE
)
_ITEM = "hyperdense_item"


def guarded(query: str) -> str:
    """`query` must be valid Cypher. What is returned needs `PARAMETERS`."""
    code = _QUOTED.sub(lambda text: (" " if text["comment"] else "_") * len(text[0]), query)
    insertions = []
    for call in _CALL.finditer(code):
        start = call.end()
        end = _closing(code, start)
        if re.match(r"CASE\b", code[start:end], re.IGNORECASE):
            continue  # Its nulls are meant: this is Cypher's way to collect only some values.
        lost = f"{_ITEM} IS NULL"
        if lookup := re.fullmatch(r"(\w+)\.\w+\s*", code[start:end]):
            # Where OPTIONAL MATCH found no node, no vertex is lost.
            lost += f" AND {query[start : start + len(lookup[1])]} IS NOT NULL"
        # Cypher cannot raise an error, but date() repeats the text that it cannot read.
        test = f"CASE WHEN {lost} THEN date($hyperdense_alarm) IS NULL ELSE true END"
        insertions += [(start, f" [{_ITEM} IN ["), (end, f"] WHERE {test}][0]")]
    for at, text in sorted(insertions, reverse=True):
        query = query[:at] + text + query[at:]
    return query


def raised(error: Exception) -> bool:
    """Whether a guard is the cause of this error from the server."""
    return _ALARM in str(error)


def _closing(code: str, start: int) -> int:
    depth = 1
    for at in range(start, len(code)):
        depth += (code[at] == "(") - (code[at] == ")")
        if not depth:
            return at
    return len(code)
