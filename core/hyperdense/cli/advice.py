"""An error's question in terms of flags, and its advice as the user's own command, corrected."""

import re
import shlex
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from hyperdense.model.asking import is_open
from hyperdense.model.errors import InputError

if TYPE_CHECKING:
    from hyperdense.options.flags import Flags


class AdvisedError(InputError):
    def __init__(self, error: InputError, flags: "Flags") -> None:
        super().__init__(*error.args)
        self._like(error)
        self._flags = flags

    def message(self, typed: Sequence[str]) -> str:
        """`typed` are the words after the program's name."""
        if not self.advice:
            return self._worded(self.spelt)
        end = typed.index("--") if "--" in typed else len(typed)
        kept, added = self._kept(iter(typed[:end])), self._flags.spell(self.advice[0])
        words = ["hyperdense", *kept, *added, *typed[end:]]
        return self._worded(self.spelt, " ".join(map(_quoted, words)))

    def spelt(self, way: Mapping[str, Any]) -> str:
        """As flags, with a word such as NAME for each value that is to be filled in."""
        filled = dict(way)
        for name, value in way.items():
            if is_open(value):
                blank = flag.metavar if (flag := self._flags.of_reading(name)) else "VALUE"
                filled[name] = blank if value is ... else (blank,) * len(value)
        gone = [f"without --{name.replace('_', '-')}" for name in way if way[name] is None]
        return " ".join([*map(_quoted, self._flags.spell(filled)), *gone])

    def _kept(self, words: Iterator[str]) -> Iterator[str]:
        """All but the flags that the advice replaces."""
        takes_value: dict[str, bool] = {}
        for name, given in self.advice[0].items():
            key, known = name.replace("_", "-"), self._flags.of_reading(name)
            is_switch = known.is_switch if known else isinstance(given, bool)
            takes_value |= {f"--{key}": not is_switch, f"--no-{key}": False}
        for word in words:
            flag, equals, value = word.partition("=")
            if flag == "--set":
                value = value if equals else next(words, "")
                name = value.partition("=")[0].strip().removeprefix("source.")
                if "--" + name.replace("_", "-") not in takes_value:
                    yield from (flag, value)
            elif flag not in takes_value:
                yield word
            elif takes_value[flag] and not equals:
                next(words, None)


def _quoted(word: str) -> str:
    """Windows' command prompt knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w./:\\-]+", word) else '"' + word.replace('"', '\\"') + '"'
