"""All the flags of one command: those of core, and those that plugins bring."""

from collections.abc import Callable, Collection, Mapping
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

from hyperdense.options.catalogue import options_of
from hyperdense.options.flag import Entry, Flag
from hyperdense.options.reading import reading_with
from hyperdense.plugin.options import declared

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry

_HELP = ("--help", "--help-all")


def _as_keywords(keywords: Mapping[str, Any]) -> str:
    return ", ".join(f"{k}={'...' if v is None else repr(v)[:200]}" for k, v in keywords.items())


spelling: ContextVar[Callable[[Mapping[str, Any]], str]] = ContextVar(
    "spelling", default=_as_keywords
)
"""How a message spells keywords of `load`, where None is a value that is not known. The command
line spells them as flags."""


class Flags:
    """`own` has those of core and `added` those of plugins, each by the option's name."""

    def __init__(self, command: str) -> None:
        self.command, options = command, options_of(command).items()
        self.own = {name: Flag(o) for name, o in options if o.metadata.get("flag") is not False}
        self.added: dict[str, Flag] = {}
        self.clashes: dict[str, str] = {}
        """A report on each option that could not become a flag, with the flag in its way."""

    @property
    def by_key(self) -> dict[str, Flag]:
        """By the flags' names without their dashes, as a configuration file has them."""
        return {flag.key: flag for flag in (*self.own.values(), *self.added.values())}

    def gather(self, registry: "Registry", kinds: Collection[str] | None = None) -> "Flags":
        """Add flags for the parts of these kinds: by default, all that the command may use."""
        if kinds is None:
            kinds = ["sources"] * ("source" in self.own) + ["sinks"] * ("output" in self.own)
        staying = (
            f for f in self.own.values() if not f.is_argument and not f.metadata.get("yields")
        )
        own = {*_HELP, *(word for flag in staying for word in flag.words)}
        for plugin in registry.plugins:
            for kind in kinds:
                for name in getattr(plugin, kind):
                    if kind != "commands" or name == self.command:
                        self._add(getattr(registry, kind)[name], kind, plugin.name, own)
        taken = {flag.word: flag for flag in self.added.values()}
        for name, flag in list(self.own.items()):
            if flag.word in taken and flag.is_argument:
                taken[flag.word].key = flag.word
            elif flag.word in taken:
                del self.own[name]
                report = f"{flag.word} is a flag of the plugin {taken[flag.word].plugin!r}"
                self.clashes[f"{report}, and so not hyperdense's own."] = ""
        return self

    def values(self, typed: Mapping[str, Entry]) -> tuple[dict[str, Any], dict[str, Any]]:
        """The values of core's options and of the plugins', by their names."""
        flags = self.by_key
        own, added = dict[str, Any](), dict[str, Any]()
        for key, entry in typed.items():
            (added if flags[key].plugin else own)[flags[key].name] = flags[key].value(entry)
        return own, added

    def spell(self, keywords: Mapping[str, Any]) -> list[str]:
        """Keywords of `load` as words of the command line. One that is None is left out."""
        words = []
        for name, value in keywords.items():
            if value is not None:
                flag = self.of_reading(name)
                words += flag.spell(value) if flag else ["--set", f"source.{name}={value}"]
        return words

    def of_reading(self, name: str) -> Flag | None:
        """The flag for a keyword of `load`."""
        return self.own[name] if name in reading_with() else self.added.get(name)

    def _add(self, part: Any, kind: str, plugin: str, own: Collection[str]) -> None:
        title = str(getattr(part, "title", plugin))
        for name, option in declared(part).items():
            # Other programs can see a command line, so a secret gets no flag.
            if option.secret or option.metadata.get("flag") is False:
                continue
            new = Flag(option, plugin, title)
            new.is_argument &= kind == "commands"
            if obstacle := self._obstacle(new, kind, own):
                way = "" if kind == "commands" else f" Use --set {kind[:-1]}.{name}=VALUE."
                report = f"The option {name} of the {kind[:-1]} {part.name!r} has no flag"
                self.clashes[f"{report}: {new.word} {obstacle}.{way}"] = new.word
                continue
            flag = self.added.setdefault(name, new)
            flag.kinds.add(kind)
            if kind == "sinks":
                flag.sinks.append(part.name)
            flag.repeats |= new.repeats
            flag.choices |= new.choices if flag.choices else {}
            flag.has_negation |= new.has_negation and self._is_free(new.words[1], own)

    def _obstacle(self, new: Flag, kind: str, own: Collection[str]) -> str | None:
        if (old := self.added.get(new.name)) is None:
            if not new.is_spellable:
                return "is no possible spelling"
            return None if all(self._is_free(word, own) for word in new.words) else "is taken"
        alike = (old.word, old.is_switch, old.is_mapping) == (
            new.word,
            new.is_switch,
            new.is_mapping,
        )
        # A flag that says how to read must not also change what a stranger writes.
        if not alike or (kind == "sinks" and old.plugin != new.plugin and "sources" in old.kinds):
            return f"is taken by the plugin {old.plugin!r}"
        return None

    def _is_free(self, word: str, own: Collection[str]) -> bool:
        rivals = (flag for flag in self.added.values() if word.endswith(flag.word[2:]))
        return word not in own and not any(word in flag.words for flag in rivals)
