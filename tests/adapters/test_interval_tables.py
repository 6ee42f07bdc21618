import random
from datetime import UTC, date, datetime

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import hyperdense as hd
from tests.oracle import Instance

STAYS = [(date(2026, 2, 27), date(2026, 3, 1)), (date(2026, 3, 1), date(2026, 3, 2))]
DAYS = [["2026-02-27", "2026-02-28", "2026-03-01"], ["2026-03-01", "2026-03-02"]]


@pytest.fixture
def load(tmp_path):
    def load(*lines, **options):
        path = tmp_path / "stays.csv"
        path.write_text("\n".join(lines))
        return hd.load(path, format="intervals", **options)

    return load


@pytest.mark.parametrize(
    "pattern",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%m/%d/%y", "%d %b %Y"),
        *("%B %d, %Y", "%a, %d %B %Y", "%d-%b-%Y", "%Y-%m-%d 00:00:00", "%m/%d/%Y 12:00 AM"),
    ],
)
def test_every_spelling_of_dates_gives_the_same_days(load, pattern):
    h = load("Check-in,Check-out", *(f'"{a:{pattern}}","{b:{pattern}}"' for a, b in STAYS))
    assert list(h.labelled_edges()) == DAYS


@pytest.mark.parametrize(
    ("row", "label", "units"),
    [
        ("9:00,10:30", "09:00/10:30", 90),
        ("11pm,24:00", "23:00/24:00", 60),
        ("12:00 a.m.,12:00:30 AM", "00:00:00/00:00:30", 30),
        ("2026-03-01T23:00,2026-03-02 01:00", "2026-03-01T23:00/2026-03-02T01:00", 120),
        (
            "2026-03-29T01:30+01:00,2026-03-29T03:30+02:00",
            "2026-03-29T00:30Z/2026-03-29T01:30Z",
            60,
        ),
        ("1 Mar 2026 9:00 -0500,1 Mar 2026 3pm UTC", "2026-03-01T14:00Z/2026-03-01T15:00Z", 60),
        ("-5,1000000000000", "-5..1000000000000", 10**12 + 6),
        ("2.0,1e+12", "2..1000000000000", 10**12 - 1),
    ],
)
def test_times_and_wide_numbers_are_stretches(load, row, label, units):
    h = load("start,end", row)
    assert (list(h.vertex_labels), h.costs.tolist()) == ([label], [units])


def test_options_change_the_ends_the_unit_and_the_spelling(load):
    nights = load("start,end", "2026-02-27,2026-03-01", "2026-03-01,2026-03-01", ends="exclusive")
    assert list(nights.labelled_edges()) == [DAYS[0][:2]]
    assert nights.origin.notes == ("Dropped 1 interval of no length.",)
    slots = load("start,end", "9:10,9:45", unit="15min")
    assert list(slots.vertex_labels) == ["09:00", "09:15", "09:30"]
    assert slots.origin.notes == ("Widened 1 interval to whole units.",)
    assert load("start,end", "2026-03-01,2026-03-01", unit="hour").n_vertices == 24
    assert load("2026-03-01,2026-03-02", unit="week").vertex_labels == ["2026-02-23", "2026-03-02"]
    assert load("03/04/2026,03/04/2026", date_order="dmy").vertex_labels == ["2026-04-03"]
    assert load("20260227,20260301", date_format="%Y%m%d").vertex_labels == DAYS[0]
    joined = load(
        "day,from,to", "2026-03-01,9am,10am", start_column="day+from", end_column="day+to"
    )
    assert joined.vertex_labels == ["2026-03-01T09:00/2026-03-01T10:00"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["start,end", "03/04/2026,05/04/2026"], r"line 2: .*2026-04-03 \(--date-order dmy"),
        (["start,end", "13/04/2026,04/14/2026"], "'04/14/2026' is not a date"),
        (["start,end", "2026-02-01,2026-02-03", "2026-02-28,2026-02-30"], "line 3: '2026-02-30'"),
        (["start,end", "20260227,20260301"], "--date-format %Y%m%d"),
        (["start,end", "1,2", "5,3"], "line 3: .*end '3'.*before.*start '5'"),
        (["start,end", "1,2", "5,"], "line 3: The end is missing"),
        (["start,end", "1,2.5"], "'2.5' is not a whole number"),
        (["start,end", "1,2.000"], "'2.000' is not a whole number"),
        (["start,end", "2026-03-01 09:00Z,2026-03-01 10:00"], "has a time zone"),
        (["start,end", "22:00,02:00"], "Past midnight"),
        (["date,start,end", "2026-03-01,9:00,10:00"], r"start_column=date\+start"),
        (["a,b,c", "1,2,3"], "--start-column NAME"),
        (["start,end,weight", "1,2,heavy"], "line 2: The weight 'heavy'"),
        (["start,end"], "no intervals"),
    ],
)
def test_doubtful_tables_are_refused_with_the_place_and_the_way_out(load, lines, message):
    with pytest.raises(hd.InputError, match=message):
        load(*lines)


def test_several_files_and_typed_columns_share_one_line(tmp_path):
    moments = [datetime(2026, 3, 1, hour, tzinfo=UTC) for hour in (9, 11)]
    pq.write_table(pa.table({"start": moments[:1], "end": moments[1:]}), tmp_path / "a.parquet")
    (tmp_path / "b.csv").write_text("end;start\n2026-03-01T13:00+01:00;2026-03-01T11:00+01:00")
    h = hd.load(tmp_path / "a.parquet", tmp_path / "b.csv", format="intervals", unit="hour")
    hours = [[label[11:13] for label in edge] for edge in h.labelled_edges()]
    assert hours == [["09", "10"], ["10", "11"]]


def test_an_answer_names_its_intervals_and_joins_its_days(load):
    h = load("name,start,end,weight", "Ann,1,3,2.5", "Bo,3,4,1", "Cy,9,9,4", "Di,1,9,3")
    found = hd.dksh(h, 5, solver="interval").to_dict()
    assert (found["objective"], found["edges"]) == (7.5, ["Ann", "Bo", "Cy"])
    assert (found["vertices"], found["runs"]) == (["1", "2", "3", "4", "9"], ["1..4", "9"])


@pytest.mark.parametrize("seed", range(10))
def test_stretches_give_the_optimum_over_points(load, seed):
    rng, scale = random.Random(seed), 10**11
    pairs = [sorted(rng.sample(range(10), 2)) for _ in range(6)]
    instance = Instance([list(range(*pair)) for pair in pairs], [1] * 6, [1] * 9)
    h = load(*(f"{a * scale},{b * scale}" for a, b in pairs), ends="exclusive")
    for size in (2, 5):
        assert hd.dksh(h, size * scale, solver="interval").objective == instance.dksh(size)
        assert hd.mpu(h, size, solver="interval").objective == instance.mpu(size) * scale


def test_only_whole_numbers_are_written(load, tmp_path):
    with pytest.raises(hd.InputError, match="consecutive whole numbers"):
        hd.save(load("9:00,10:00"), tmp_path / "out.csv", format="intervals")
