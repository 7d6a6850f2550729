import csv
import io

import pytest

from relaysim.behaviours.device_type import wire
from relaysim.importer.convert import import_list
from relaysim.importer.options import Options
from relaysim.profile.listing import record
from relaysim.profile.loading.loader import load_profile


@pytest.fixture
def imported(tmp_path):
    """The profile as it loads from the written file, and the report."""

    def run(content, **options):
        source, output = tmp_path / "map.csv", tmp_path / "out.yaml"
        source.write_bytes(content if isinstance(content, bytes) else content.encode())
        report = import_list(source, output, Options(force=True, **options), wire).report
        return load_profile(output), report

    return run


@pytest.fixture
def point_of(imported):
    """The one point of a list with one row, as plain data."""

    def run(cells, **options):
        text = io.StringIO()
        row = {"Register": "40001", "Name": "p"} | cells
        csv.writer(text).writerows([row, row.values()])
        profile, report = imported(text.getvalue(), **{"word_order": "high-first"} | options)
        assert not report.at("dropped")
        [point] = profile.points.values()
        return record(point)

    return run


@pytest.fixture
def mapped(imported):
    """The named fields of each point, by its name."""

    def run(text, *fields, **options):
        profile, _ = imported(text, **options)
        picked = {name: tuple(record(point)[field] for field in fields) for name, point in profile.points.items()}
        return {name: values if len(fields) > 1 else values[0] for name, values in picked.items()}

    return run
