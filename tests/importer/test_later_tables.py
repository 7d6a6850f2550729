"""A list of several tables whose headings differ gives the same points from a spreadsheet and from a manual."""

import csv

import pytest

from relaysim.importer.convert import import_list
from relaysim.importer.options import Options
from relaysim.profile.loading.loader import load_profile
from tests.support.manuals import gap, print_manual, table


@pytest.fixture(params=["csv", "pdf"])
def joined(request, tmp_path):
    """The points and the warnings of some tables."""

    def run(*tables, output="p.yaml", **options):
        source = tmp_path / f"m.{request.param}"
        if request.param == "pdf":
            print_manual(source, *(part for rows in tables for part in (table(rows, [150, 80, 80]), gap())))
        else:
            with source.open("w") as file:
                csv.writer(file).writerows(row for rows in tables for row in rows)
        report = import_list(source, tmp_path / output, Options(**options)).report
        return list(load_profile(tmp_path / output).points.values()), [each.message for each in report.at("warning")]

    return run


def rows(heading, first, column="Unit", cell="V"):
    return [[heading, "Name", column], *([str(first + n), f"value {first + n}", cell] for n in range(2))]


@pytest.mark.parametrize(
    ("upper", "lower", "places"),
    [
        ("Holding register (hex)", "Input register (hex)", [("holding", 0), ("input", 0x1000)]),
        ("Input register", "Address", [("input", 0), ("holding", 1000)]),
        ("Coil", "Address", [("coils", 0), ("holding", 1000)]),
        ("Coil", "Coil address", [("coils", 0), ("coils", 1000)]),
        ("Input register", "Input register address", [("input", 0), ("input", 1000)]),
        ("Address", "Coil", [("holding", 0), ("coils", 1000)]),
        ("Address", "Coil address", [("holding", 0), ("coils", 1000)]),
        ("Input register address", "Holding register address", [("input", 0), ("holding", 1000)]),
        ("Discrete input address", "Coil address", [("discrete", 0), ("coils", 1000)]),
    ],
)
def test_each_heading_names_the_table_of_its_rows(joined, upper, lower, places):
    points, warnings = joined(rows(upper, 0, "Access", "R"), rows(lower, 1000, "Access", "R"))
    found = {point.name: (point.table.key, point.address) for point in points}
    assert ([found["value_0"], found["value_1000"]], warnings) == (places, [])


def test_the_base_holds_where_the_headings_name_different_tables(joined):
    points, _ = joined(rows("Holding register (0-based)", 40001), rows("Input register (0-based)", 30001))
    assert sorted(point.address for point in points) == [30001, 30002, 40001, 40002]


def test_scales_are_joined_whatever_they_are_called(joined):
    points, warnings = joined(rows("Address", 0, "Scale", "0.1"), rows("Address", 5, "Resolution", "0.01"))
    assert ([point.scale for point in points], warnings) == ([0.1, 0.1, 0.01, 0.01], [])


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (rows("Address", 0), rows("Address (hex)", 1000)),
        (rows("Address (hex)", 0), rows("Address (dec)", 1000)),
        (rows("Address (0-based)", 0), rows("Register (1-based)", 101)),
        (rows("Address", 0, "Multiplier", "0.1"), rows("Address", 5, "Divisor", "10")),
        (rows("Address", 0, "Writable", "yes"), rows("Address", 5, "Read only", "yes")),
        (rows("Address", 0, "Raw max", "9"), rows("Address", 5, "Eng. max", "9")),
    ],
)
def test_a_later_heading_that_is_not_followed_gets_a_warning(joined, upper, lower):
    first, later = next(pair for pair in zip(upper[0], lower[0], strict=True) if pair[0] != pair[1])
    [warning] = joined(upper, lower)[1]
    assert f"under {later!r} are read as if they stood under {first!r}" in warning


def test_the_advice_of_that_warning_gives_the_right_addresses(joined, tmp_path):
    joined(rows("Address", 0), output="first.yaml")
    points, _ = joined(rows("Address (hex)", 1000), extends=str(tmp_path / "first.yaml"))
    assert [point.address for point in points] == [0, 1, 0x1000, 0x1001]
