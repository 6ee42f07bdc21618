"""On a terminal, an input error's question is asked, and the command goes on with the answer."""

from collections.abc import Callable, Mapping
from typing import Any

from hyperdense.cli import terminal
from hyperdense.cli.advice import AdvisedError
from hyperdense.cli.line import CommandLine
from hyperdense.model.asking import aligned, are_numbered, column_lines, is_open
from hyperdense.model.errors import InputError
from hyperdense.options.assignments import bare_name
from hyperdense.options.flag import Entry, Flag
from hyperdense.options.flags import Flags

_NO_ANSWER = "No answer was given. Flags such as those above say it beforehand."


def asking(
    typed: Mapping[str, Entry],
    parse: Callable[[Mapping[str, Entry]], CommandLine],
    run: Callable[[CommandLine], None],
) -> None:
    """Runs a command, again with each answer."""
    asked = False
    while True:
        line = parse(typed)
        try:
            run(line)
            break
        except AdvisedError as error:
            if not (error._choices and terminal.can_ask() and line.can_run_again):
                raise
            typed, asked = _with(typed, _answer(error, line.flags), line.flags), True
    line.finish()
    if asked and "save_config" in line.flags.own and not line.get("save_config"):
        _offer_to_save(line)


def _answer(error: AdvisedError, flags: Flags) -> dict[str, Any]:
    choices = error._choices
    menu = ((f"{i:>4}", error.spelt(way), words) for i, (words, way) in enumerate(choices, 1))
    terminal.say(error.args[0], "warning")
    terminal.say("\n".join([*column_lines(error.columns), "Which is right?", *aligned(menu)]))
    known = {str(*way.values()): way for _, way in choices if len(way) == 1}
    known |= {str(i): way for i, (_, way) in enumerate(choices, 1)}
    while (number := _required(f"Number, 1 to {len(choices)}: ").strip()) not in known:
        terminal.say("Type one of the numbers on the left, or nothing to stop.")
    way = dict(known[number])
    for name in way:
        while is_open(way[name]):
            answer = _value(name, flags.of_reading(name), error, way.get("header") is False)
            if answer in way.values():
                terminal.say("That has another role already.")
            else:
                way[name] = answer
    terminal.say(f"Going on with {error.spelt(way)}.", "quiet")
    return way


def _value(name: str, flag: Flag | None, error: InputError, by_number: bool) -> Any:
    word = flag.word if flag else name
    terminal.say(f"{word}: {flag.option.help}" if flag else word, "quiet")
    if not (flag and flag.metavar == "NAME" and error.columns):
        answer = _required(f"{word} ")
        return answer.strip() or answer
    names = [str(column["name"]) for column in error.columns]
    known = {str(i): x for i, x in enumerate(names, 1) if x and are_numbered(error.columns)}
    known |= {name.casefold(): name for name in names} | {name: name for name in names}
    if by_number:
        known = {str(i): str(i) for i in range(1, len(names) + 1)}
    hint = "name or " * (not by_number) + "number" + ", with commas between several" * flag.repeats
    while True:
        answer = _required(f"{word} ({hint}): ").strip()
        parts = answer.split(",") if flag.repeats and answer not in known else [answer]
        found = [
            known.get(part) or known.get(part.casefold()) or part * ("*" in part)
            for part in map(str.strip, parts)
        ]
        if all(found):
            return tuple(found) if flag.repeats else found[0]
        terminal.say(f"There is no column {parts[found.index('')].strip()!r}.")


def _required(prompt: str) -> str:
    if not (answer := terminal.ask(prompt)):
        raise InputError(_NO_ANSWER)
    return answer


def _with(typed: Mapping[str, Entry], way: Mapping[str, Any], flags: Flags) -> dict[str, Entry]:
    """What would have been typed, had it held the answer."""
    entries, before = dict(typed), typed.get("set")
    assigned = [x for x in before if bare_name(x) not in way] if isinstance(before, list) else []
    for name, value in way.items():
        if (flag := flags.of_reading(name)) is None:
            assigned += flags.spell({name: value})[1:]
        elif value is None:
            entries.pop(flag.key, None)
        elif isinstance(value, bool):
            entries[flag.key] = value
        else:
            texts = flag.spell(value)[1::2]
            entries[flag.key] = texts if flag.repeats else texts[0]
    entries.pop("set", None)
    return entries | ({"set": assigned} if assigned else {})


def _offer_to_save(line: CommandLine) -> None:
    prompt = "Save these flags as a configuration? Name a .toml file, or press Enter: "
    while target := terminal.ask(prompt).strip():
        if not target.endswith(".toml"):  # Such as 'yes' or 'no'.
            if target.casefold() in ("n", "no"):
                return
            terminal.say("Type the name of the file to write, such as shop.toml.")
            continue
        try:
            line.save(target)
        except InputError as error:
            terminal.say(str(error), "bad")
        else:
            terminal.say(f"Next time: hyperdense {line.command} --config {target}", "quiet")
            return
