"""LaTeX lets what does not fit run off the paper, so a large table is written in parts."""

import re

from hyperdense_adapters.reports.typesetting import Tabular, latex


def test_every_cell_of_a_large_table_stands_once_under_its_heading_in_a_part_that_fits():
    solvers = [f"solver{i}" for i in range(30)]
    rows = [[f"row{r}", *(f"{r}.{i}" for i in range(30))] for r in range(100)]
    text = latex(Tabular("Means.", ["instance", *solvers], rows, 1))
    cells = []
    for part in re.findall(r"\\begin{tabular}.*?\\end{tabular}", text, re.DOTALL):
        header, *lines = (line.split(" & ") for line in re.findall(r"(.*) \\\\", part))
        assert len(lines) <= 40
        assert len("   ".join(header)) <= 84
        for name, *values in lines:
            cells += [(name, *pair) for pair in zip(header[1:], values, strict=True)]
    wanted = [(f"row{r}", f"solver{i}", f"{r}.{i}") for r in range(100) for i in range(30)]
    assert sorted(cells) == sorted(wanted)
    assert text.count("Means.") == 1
    assert r"\clearpage" in text
