"""An error's advice as the user's own command, corrected and ready to paste."""

import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hyperdense.model.errors import InputError

if TYPE_CHECKING:
    from hyperdense.options.flags import Flags


class AdvisedError(InputError):
    def __init__(self, error: InputError, flags: "Flags") -> None:
        super().__init__(*error.args)
        self._error, self._added = error, flags.spell(error.advice[0])
        self._stale: dict[str, bool] = {}
        """Each flag that the advice replaces, and whether it takes a value."""
        for name, value in error.advice[0].items():
            word, flag = name.replace("_", "-"), flags.of_reading(name)
            is_switch = flag.is_switch if flag else isinstance(value, bool)
            self._stale |= {f"--{word}": not is_switch, f"--no-{word}": False}

    def message(self, typed: Sequence[str]) -> str:
        """`typed` are the words after the program's name."""
        end = typed.index("--") if "--" in typed else len(typed)
        words = ["hyperdense", *self._kept(iter(typed[:end])), *self._added, *typed[end:]]
        return self._error._advised(" ".join(map(_quoted, words)))

    def _kept(self, words: Iterator[str]) -> Iterator[str]:
        for word in words:
            flag, equals, value = word.partition("=")
            if flag == "--set":
                value = value if equals else next(words, "")
                name = value.partition("=")[0].strip().removeprefix("source.")
                if "--" + name.replace("_", "-") not in self._stale:
                    yield from (flag, value)
            elif flag not in self._stale:
                yield word
            elif self._stale[flag] and not equals:
                next(words, None)


def _quoted(word: str) -> str:
    """Windows' command prompt knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w./:\\-]+", word) else '"' + word.replace('"', '\\"') + '"'
