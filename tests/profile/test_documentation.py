import pytest

from relaysim.behaviours.device_type import wire
from relaysim.profile import schema
from relaysim.profile.formats import TYPE_NAMES
from tests.support.daemons import ROOT
from tests.support.walkthroughs import blocks

PAGES = [ROOT / "docs/reference" / name for name in ("profiles.md", "layouts.md")]
TEXT = "".join(page.read_text("utf-8") for page in PAGES)
EXAMPLES = [example for page in PAGES for example in blocks(page, "yaml")]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda text: text.partition(":")[0])
def test_each_example_loads_without_a_note(load, example):
    assert wire(load(example)).profile.notes == []


def test_every_key_and_type_is_described():
    specs = (schema.ProfileSpec, schema.PointSpec, schema.Rules, schema.TableSpec, schema.Identity, schema.Panel)
    specs += (schema.PanelItem, schema.Reserved, schema.Refused)
    words = [*(key for spec in specs for key in spec.file_keys()), *TYPE_NAMES]
    assert [word for word in words if f"`{word}`" not in TEXT and f"{word}:" not in TEXT] == []
