"""The shipped files pass `relaysim check` and the JSON schemas that editors use."""

import json

import jsonschema
import pytest
import yaml

from tests.support.daemons import ROOT

SHIPPED = sorted([*(ROOT / "configs").rglob("*.yaml"), *(ROOT / "relaysim/profiles").glob("*.yaml")])


def test_every_shipped_file_checks(cli):
    result = cli("check", *SHIPPED, *(ROOT / "systemd").glob("*.yaml"))
    assert (result.returncode, result.stderr) == (0, "")


class EditorLoader(yaml.SafeLoader):
    """As editors read YAML 1.2: only true and false are booleans, there are no dates, and keys are text."""

    def construct_mapping(self, node, deep=False):
        return {str(key): value for key, value in super().construct_mapping(node, deep).items()}


EditorLoader.add_constructor(
    "tag:yaml.org,2002:bool", lambda _, n: {"true": True, "false": False}.get(n.value, n.value)
)
EditorLoader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


@pytest.mark.long
def test_the_json_schemas_accept_the_shipped_files_and_refuse_mistakes(cli):
    schemas = {kind: json.loads(cli("schema", *kind.split()).stdout) for kind in ("", "bench", "profile", "scenario")}
    for schema in schemas.values():
        jsonschema.Draft202012Validator.check_schema(schema)
    validators = {kind: jsonschema.Draft202012Validator(schema) for kind, schema in schemas.items()}
    for path in SHIPPED:
        data = yaml.load(path.read_text(), EditorLoader)
        validators["bench" if "ports" in data else "scenario" if "steps" in data else "profile"].validate(data)
        validators[""].validate(data)
    for device in (
        {"profile": "x", "unit": 256},
        {"profile": "x"},
        {"unit": 1, "colour": 2},
        {"unit": 1, "values": {"a": []}},
    ):
        assert not validators["bench"].is_valid({"ports": [{"pty": "p", "devices": [device]}]})
    assert not validators["profile"].is_valid({"rules": {"failed_write": "sometimes"}})
    assert not validators["scenario"].is_valid({"steps": [{"slep": 1}]})
