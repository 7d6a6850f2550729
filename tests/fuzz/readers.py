"""Targets: the readers of a user's files. Each takes the file or raises RelaysimError. No port is opened."""

import contextlib
import csv
import io
import json
import tempfile
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import yaml

from relaysim.behaviours.device_type import wire
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.config.schema import BenchSpec, DeviceSpec, PortSpec
from relaysim.bench.running.device import start_device
from relaysim.bench.stimulus.faults import FaultSpec
from relaysim.bench.stimulus.signals import SignalSpec
from relaysim.bench.views import panel_view
from relaysim.clock import Clock
from relaysim.errors import InputError, RelaysimError
from relaysim.files.document import Document
from relaysim.importer.convert import import_list
from relaysim.importer.options import Options
from relaysim.pacing import at_once
from relaysim.profile.export import to_csv
from relaysim.profile.listing import listed_points, record, table_row
from relaysim.profile.loading.loader import load_profile
from relaysim.profile.schema import PointSpec, ProfileSpec, Rules, TableSpec
from relaysim.scenario.loader import plan_scenario
from relaysim.scenario.schema import ExpectStep, Step, WaitStep
from tests.fuzz.exercise import exercise
from tests.fuzz.trees import ODD_SCALARS, mutate_bytes, mutate_tree
from tests.support.benches import meter_profile
from tests.support.daemons import ROOT
from tests.support.rig import Rig
from tests.support.workbooks import ods, xls

_SAMPLES = Path(__file__).with_name("samples")
_CELLS = (
    *(
        "U16",
        "Float",
        "INT32",
        "ASC(8)",
        "String",
        "Bitmap",
        "Bool",
        "R",
        "R/W",
        "W",
        "0-100",
        "-5..5",
        "x10",
        "/10",
        "0.1",
    ),
    *(
        "40001-02",
        "4x0001",
        "40001.3",
        "0x10",
        "1Fh",
        "b0=a; b99=b",
        "0=off; 0=on",
        "1-3=x",
        "Reserved",
        "Register",
        "Words",
    ),
    *("uint32le", ">f", "BCD", "8bit", "4bit", "40001.b8", "bool (bit 3)", "03/04", "BADC", "0.1V", "Deci", "Energy"),
    *("00:00:01", "99:99:99", "2026-01-31 12:00:00", "0001-01-01", "9999-12-31T23:59:59+23:59", "=A1", "10^999", "1/0"),
)
_IMPORT_OPTIONS = {
    "word_order": ["high-first", "low-first"],
    "addressing": ["manual", "0-based", "1-based", "40000-based"],
    "hex": [True],
    "table": ["holding", "coils", "by-access"],
    "limits": ["raw", "engineering"],
    "scale": ["multiply", "divide"],
    "decimal": ["point", "comma"],
    "encoding": ["utf-16", "cp1251", "rot13", "idna", "none"],
    "extends": ["xbl-c41a"],
    "strict": [True],
    "byte_order": ["low-first"],
    "gaps": ["zero", "ffff"],
    "wide": [("0-9",), ("9-0",), ("x",)],
    "rows": [{"2": "Float"}, {"Type": "U16"}],
    "columns": [{"1": "register"}, {"3": "scale"}, {"Name": "type"}, {"2": "ignore"}],
    "types": [{"": "float"}, {"U16": "int16*0.1"}, {"U16": "string(3)"}, {"U16": "int"}],
}


def bench_file(dice, tally):
    with _case(tally) as folder:
        meter_profile(folder)
        (folder / "load.csv").write_text("time,amps\n0,1\n5,2\n")
        keys = _keys(BenchSpec, PortSpec, DeviceSpec, FaultSpec, SignalSpec)
        _start_devices(_mutated_yaml(dice, _SAMPLES / "bench.yaml", folder, keys))


def profile_file(dice, tally):
    with _case(tally) as folder:
        meter_profile(folder)
        sample = _SAMPLES / dice.choice(["profile.yaml", "profile.yaml", "extension.yaml"])
        path = _mutated_yaml(dice, sample, folder, _keys(ProfileSpec, PointSpec, PointSpec, Rules, TableSpec))
        device_type = wire(load_profile(path))
        rig, points = Rig(device_type), listed_points(device_type.profile)[:100]
        shown = [[*map(table_row, points), *map(record, points)], to_csv(points), panel_view(rig.running[0])]
        json.dumps(shown, allow_nan=False)
        if points:
            exercise(dice, rig, [], 60, Counter())


def scenario_file(dice, tally):
    with _case(tally) as folder:
        sample = dice.choice(sorted((ROOT / "configs" / "scenarios").glob("*.yaml")))
        keys = _keys(Step, WaitStep, ExpectStep, FaultSpec, SignalSpec)
        plan_scenario(Document.read(_mutated_yaml(dice, sample, folder, keys)))


def recording_file(dice, tally):
    with _case(tally) as folder:
        meter_profile(folder)
        sheet = _mutated_sheet(dice, ROOT / "configs" / "recordings" / "feeder-load.csv", folder)
        signal = {"signal": "csv", "file": sheet.name, "column": "amps", "repeat": dice.random() < 0.5}
        device = {"profile": "meter.yaml", "unit": 1, "values": {dice.choice(["volts", "power", "tag"]): signal}}
        (folder / "bench.yaml").write_text(json.dumps({"ports": [{"tcp": 0, "devices": [device]}]}))
        _start_devices(folder / "bench.yaml")


def register_list(dice, tally):
    with _case(tally) as folder:
        sample = dice.choice([ROOT / "configs" / "profiles" / "power-meter.csv", _SAMPLES / "offsets.csv"])
        options = {key: dice.choice(values) for key, values in _IMPORT_OPTIONS.items() if dice.random() < 0.08}
        answers = {"word_order": "low-first", "limits": "engineering"} if dice.random() < 0.8 else {}
        if sample.name == "offsets.csv":
            answers |= {"addressing": "0-based", "table": "holding"}
        import_list(_mutated_sheet(dice, sample, folder), folder / "out.yaml", Options(**answers | options), wire)
        try:
            load_profile(folder / "out.yaml")
        except RelaysimError as error:
            raise AssertionError("the written profile does not load") from error


@contextlib.contextmanager
def _case(tally):
    tally["inputs"] += 1
    with tempfile.TemporaryDirectory(prefix="rs-fuzz-") as folder:
        try:
            yield Path(folder)
            tally["accepted"] += 1
        except InputError as error:
            assert error.problems and all(problem.place.file and problem.message for problem in error.problems)
            tally["refused"] += 1


def _keys(*specs):
    return [key for spec in specs for key in spec.file_keys()]


def _start_devices(bench):
    clock = Clock()
    for plan in plan_bench(Document.read(bench)).devices.values():
        at_once(start_device(plan, clock))
    clock.advance(3)


def _mutated_yaml(dice, sample, folder, keys):
    path, data = folder / sample.name, sample.read_bytes()
    if dice.random() < 0.2:
        path.write_bytes(mutate_bytes(dice, data))
    else:
        path.write_text(json.dumps(mutate_tree(dice, yaml.load(data, yaml.CBaseLoader), keys), indent=1))
    return path


def _mutated_sheet(dice, sample, folder):
    rows = list(csv.reader(sample.read_text().splitlines()))
    for _ in range(dice.randint(0, 4)):
        row, roll = dice.choice(rows), dice.random()
        if roll < 0.15:
            rows.insert(dice.randrange(len(rows)), list(row))
        else:
            cell = dice.choice(
                [str(dice.choice(ODD_SCALARS) or ""), dice.choice(_CELLS), dice.choice(dice.choice(rows))]
            )
            at = dice.randrange(len(row))
            row[at] = row[at] + cell if roll < 0.3 else cell
    if dice.random() < 0.05:
        del rows[: dice.randint(1, 2)]
    if (roll := dice.random()) < 0.1:
        path, data = folder / "sheet.xlsx", _damaged(dice, _xlsx(rows))
    elif roll < 0.12:
        path, data = folder / "sheet.ods", _damaged(dice, ods({"Map": rows}))
    elif roll < 0.14:
        path, data = folder / "sheet.xls", xls({"Map": rows})
        data = mutate_bytes(dice, data) if dice.random() < 0.5 else data
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=dice.choice(",,;\t")).writerows(rows)
        path = folder / "sheet.csv"
        data = text.getvalue().encode(dice.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]), "replace")
    path.write_bytes(mutate_bytes(dice, data) if dice.random() < 0.15 else data)
    return path


def _xlsx(rows):
    book, whole = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([cell if cell.isprintable() else "" for cell in row])
    book.save(whole)
    return whole.getvalue()


def _damaged(dice, data):
    """Damaged inside the archive, as damage from outside only ever fails the archive's own check."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as archive:
        for name in source.namelist():
            # The properties hold the time of saving, which would make a case unrepeatable.
            data = b"<coreProperties/>" if name == "docProps/core.xml" else source.read(name)
            archive.writestr(zipfile.ZipInfo(name), mutate_bytes(dice, data) if dice.random() < 0.06 else data)
    return result.getvalue()
