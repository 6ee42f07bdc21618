"""Each check of a source fails one that breaks what it stands for."""

import io
import json
from itertools import count
from pathlib import Path

import pytest

import hyperdense as hd
from hyperdense.testing import ConformanceError, check_source


class Kits:
    """Each line has a weight and then parts. A folder is read as all its files."""

    name, summary = "kits", ""

    def __init__(self, flaw=None):
        self.flaw, self.readings = flaw, count()

    def recognise(self, request):
        first = request.inputs[0]
        return (first if self.flaw == "recognition" else str(first)).endswith(".kits")

    def read(self, request, options):
        path = Path(request.input)
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        try:
            lines = [line.split() for file in files for line in file.read_text().splitlines()]
            weights = [line[0] for line in lines]
        except (OSError, IndexError, UnicodeError) as error:
            if self.flaw == "bad input":
                raise
            raise hd.InputError(str(error)) from None
        if self.flaw == "repeatability" and next(self.readings) % 2:
            lines.reverse()
        decimals = None if self.flaw == "decimals" else request.decimals
        h = hd.Hypergraph.from_edges([x[1:] for x in lines], weights=weights, decimals=decimals)
        paths = () if self.flaw == "origin" else tuple(files)
        return h.replace(origin=hd.Origin(self.name, paths=paths))


@pytest.fixture
def sample(tmp_path):
    (tmp_path / "set").mkdir()
    (path := tmp_path / "set" / "a.kits").write_text("1.5 glue brush\n2 glue\n")
    return path


def unpassed(*arguments, **keywords):
    try:
        report = check_source(*arguments, **keywords)
    except ConformanceError as error:
        report = error.report
    return {check.name: check.status for check in report.checks if check.status != "passed"}


def test_a_sound_source_passes_on_a_file_and_a_folder_and_shows_what_it_read(sample):
    report = check_source(Kits(), [sample, str(sample.parent)])
    assert {check.status for check in report.checks} == {"passed"}
    read = "2 vertices, 2 hyperedges, the first {glue, brush}"
    assert report.checks[0].detail == f"a.kits: {read}; set: {read}, only with --format"
    assert sample.read_text() == "1.5 glue brush\n2 glue\n"


@pytest.mark.parametrize(
    "flaw", ["repeatability", "origin", "decimals", "bad input", "recognition"]
)
def test_a_flaw_fails_its_own_check(sample, flaw):
    failed = unpassed(Kits(flaw), sample, skip=["reading"] * (flaw == "recognition"))
    assert [name for name, status in failed.items() if status == "failed"] == [flaw]


@pytest.mark.parametrize("text", ["heavy glue\n", ""])
def test_a_sample_that_gives_no_hyperedge_fails(sample, text):
    sample.write_text(text)
    assert unpassed(Kits(), sample)["reading"] == "failed"


@pytest.mark.parametrize(
    ("given", "message"), [("absent.kits", "no file or folder"), (io.StringIO(), "a stream")]
)
def test_a_bad_sample_is_not_blamed_on_the_source(given, message):
    with pytest.raises(hd.InputError, match=message):
        check_source(Kits(), [given])


def test_the_files_beside_a_sample_are_damaged_too(tmp_path):
    (tmp_path / "set-nverts.txt").write_text("2\n1\n")
    (tmp_path / "set-simplices.txt").write_text("1\n2\n2\n")
    assert "of 16 damaged copies" in str(check_source("benson", tmp_path / "set-nverts.txt"))


def test_the_command_tries_a_source_alone_if_it_has_no_sink_or_a_sample(cli, tmp_path):
    def statuses(*words):
        checks = json.loads(cli("check", "--json", "--format", *words).stdout)["checks"]
        return {check["name"]: check["status"] for check in checks}

    hd.save(hd.load([["jam", "tea"], ["tea"]]), tmp_path / "a.hif")
    assert statuses("hif", "--sample", tmp_path / "a.hif")["bad input"] == "passed"
    assert "hyperedges" in statuses("hif")
    assert (statuses("sukp")["reading"], statuses("sukp")["recognition"]) == ("skipped", "passed")
