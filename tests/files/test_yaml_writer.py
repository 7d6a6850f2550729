import yaml
from hypothesis import given
from hypothesis import strategies as st

from relaysim.files.yaml_writer import to_yaml


def test_the_outline_is_in_blocks_and_each_point_takes_one_line():
    document = {
        "name": "pump",
        "identity": {},
        "rules": {"functions": [3, 16]},
        "reserved": [{"registers": "40005-40009"}],
        "sections": {"Motor": {"points": {"slot_{n}": {"register": "00001", "repeat": 2, "store": False}}}},
    }
    assert to_yaml(document, ["From a\nlist."], {("rules", "functions"): "as seen"}) == (
        "# From a\\nlist.\nname: pump\n\nrules:\n  functions: [3, 16]   # as seen\n\n"
        'reserved:\n  - {registers: "40005-40009"}\n\n'
        'sections:\n  Motor:\n    points:\n      slot_{n}: {register: "00001", repeat: 2, store: false}\n'
    )


@given(st.text("a1 :#{}[],\"'\\\n\té\x85-n", max_size=6))
def test_any_text_reads_back(text):
    document = {"sections": {text: {"points": {"p": {"note": text, "values": {text: text}}}}}}
    assert yaml.load(to_yaml(document), yaml.BaseLoader) == document
