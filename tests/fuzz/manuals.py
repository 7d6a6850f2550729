"""Targets: PDF manuals and Home Assistant's YAML. Each is read to rows or refused with its problems named."""

import json
import tempfile
from pathlib import Path

import yaml

from relaysim.errors import InputError
from relaysim.importer.sources.reading import read_other_source
from tests.fuzz.trees import ODD_SCALARS, mutate_bytes, mutate_tree
from tests.support.home_assistant import CONFIGURATION
from tests.support.manuals import EXCITER, EXCITER_WIDTHS, RULES, exciter_rows, print_manual, table

_KEYS = ("address", "count", "data_type", "structure", "swap", "input_type", "verify", "virtual_count", "platform")


def pdf_manual(dice, tally):
    rows = [list(EXCITER), *exciter_rows(dice, dice.randint(0, 6))]
    for _ in range(dice.randint(0, 8)):
        cell = dice.choice(["", dice.choice(dice.choice(rows)), ascii(dice.choice(ODD_SCALARS))[1:20]])
        dice.choice(rows)[dice.randrange(len(EXCITER))] = cell
    with tempfile.TemporaryDirectory() as folder:
        printed = table(rows, EXCITER_WIDTHS, dice.choice(list(RULES)), padding=dice.randint(0, 9))
        path = print_manual(Path(folder, "m.pdf"), printed, pageCompression=0)
        if dice.random() < 0.5:
            path.write_bytes(b"%PDF-" + mutate_bytes(dice, path.read_bytes()[5:]))
        _read(path, tally)


def home_assistant(dice, tally):
    text = CONFIGURATION.encode()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ha.yaml")
        tree = mutate_tree(dice, yaml.load(text, yaml.CBaseLoader), _KEYS)
        path.write_bytes(mutate_bytes(dice, text) if dice.random() < 0.2 else json.dumps(tree, indent=1).encode())
        _read(path, tally)


def _read(path, tally):
    tally["inputs"] += 1
    try:
        rows = read_other_source(path, [], pages=None, encoding=None)
    except InputError as error:
        assert error.problems and all(problem.place.file and problem.message for problem in error.problems)
        tally["refused"] += 1
        return
    assert all(isinstance(cell, str) for row in rows for cell in row.cells)
    tally["accepted"] += 1
