"""Addresses that a plain decimal reading gets wrong: a page with an offset, and hex with no letter."""

import pytest

from relaysim.behaviours.device_type import wire
from relaysim.errors import InputError
from relaysim.importer.convert import import_list
from relaysim.importer.options import Options
from relaysim.importer.report import OpenQuestionsError


def lines(text):
    return text.replace("|", "\n") + "\n"


def naming(flag, report):
    return [remark.level for remark in report.remarks if flag in remark.message]


def in_one_cell(form, heading="Address"):
    places = [(4, 0, "a"), (4, 6, "b"), (166, 0, "c"), (166, 6, "d")]
    return f"{heading};Name;Type|" + "|".join(f"{form.format(page, at)};{name};U16" for page, at, name in places)


PAGED = [
    "Page,Offset,Name|4,0,a|4,6,b|166,0,c|166,6,d",
    "Name,Register offset,Modbus page|a,0,4|b,6,4|c,0,166|d,6,166",
    "Register page,Offset,Name|4,0,a|,6,b|166,0,c|,6,d",
    "Page (hex),Offset,Name|04,0,a|04,6,b|A6,0,c|A6,6,d",
    "Offset,Name,Type|Page 4: Engine|0,a,U16|6,b,U16|Page 166: Alarms|0,c,U16|6,d,U16",
    in_one_cell("{}/{}"),
    in_one_cell("{}-{}"),
    in_one_cell("Page {} offset {}"),
    in_one_cell("P{}.{:02}"),
    in_one_cell("{}:{}", "Page:Offset"),
    in_one_cell("{}.{:03}", "Page/Register"),
]
PERHAPS_PAGED = ["Page,Register,Name|4,0,a|4,6,b|166,0,c|166,6,d", in_one_cell("{}.{}"), in_one_cell("{}:{:02}")]


@pytest.mark.parametrize("text", PAGED + PERHAPS_PAGED)
def test_a_page_size_joins_pages_and_offsets(mapped, text):
    found = mapped(lines(text), "address", "offset", page_size="256", strict=True)
    assert found == {"a": (1024, 0), "b": (1030, 0), "c": (42496, 0), "d": (42502, 0)}


@pytest.mark.parametrize("text", PAGED)
def test_pages_with_no_size_are_refused(imported, text):
    with pytest.raises(OpenQuestionsError, match="--page-size 256"):
        imported(lines(text), addressing="0-based")


@pytest.mark.parametrize("text", [*PERHAPS_PAGED, "Page,Offset,Name|4,0,a|4,1,b", "Offset,Name|Page 4|0,a|1,b"])
def test_what_may_be_pages_gets_a_warning_that_the_flag_ends(imported, text):
    assert naming("--page-size", imported(lines(text), addressing="0-based")[1]) == ["warning"]
    assert not naming("--page-size", imported(lines(text), addressing="0-based", page_size="none")[1])


def test_a_terminal_is_asked_for_the_page_size(tmp_path):
    source = tmp_path / "list.csv"
    source.write_text(lines("Page,Offset,Name|4,0,a|4,1,b"))
    done = import_list(source, tmp_path / "out.yaml", Options(), wire, lambda question: question.choices[0])
    assert done.profile.points["b"].address == 1025
    assert done.command.endswith("--page-size 256")


@pytest.mark.parametrize(
    "text",
    [
        "Base address,Offset,Name|0x100,0,a|0x100,2,b|0x200,0,c",
        "Base address,Offset,Name|40257,0,a|40257,2,b|40513,0,c",
        "Address,Name|0x100+0,a|0x100+2,b|0x200+0,c",
    ],
)
def test_a_base_address_is_a_page_of_one_register(imported, mapped, text):
    assert mapped(lines(text), "address", page_size="1") == {"a": 256, "b": 258, "c": 512}
    with pytest.raises(OpenQuestionsError, match="--page-size"):
        imported(lines(text))


def test_an_offset_keeps_its_range_and_its_bit(imported):
    text = "Page,Offset,Name,Type|1,2-3,total,|1,4.0,run,bool|1,4.1,stop,bool|1,100,far,|x,5,lost,|2,0,last,"
    profile, report = imported(lines(text), page_size="100", addressing="1-based", word_order="high-first")
    assert [(point.address, point.format.words) for point in profile.points.values()] == [(101, 2), (103, 1), (199, 1)]
    assert [remark.place.line for remark in report.at("skipped")] == [5, 6]


def test_an_offset_beside_the_whole_address_is_not_added_to_the_value(mapped):
    text = "Page,Offset,Address,Name|4,0,1024,a|4,6,1030,b|5,1,1281,c"
    found = mapped(lines(text), "address", "offset", addressing="0-based")
    assert found == {"a": (1024, 0), "b": (1030, 0), "c": (1281, 0)}


@pytest.mark.parametrize(
    ("text", "size", "message"),
    [("Address|0|1", "256", "gives no pages"), (PAGED[0], "0", "not a number"), (PAGED[0], "big", "not a number")],
)
def test_a_page_size_that_cannot_apply_is_refused(imported, text, size, message):
    with pytest.raises(InputError, match=message):
        imported(lines(text), page_size=size)


@pytest.mark.parametrize(
    ("text", "level", "last"),
    [
        ("Address,Type|0,String(16)|8,String(16)|10,U16", "warning", 0x10),
        ("Address,Type,Words|110,ASCII,16|120,U16,1|121,U16,1", "warning", 0x121),
        ("Address,Name|1000,a|1008,b|1010,c|1018,d", "warning", 0x1018),
        ("Address,Number,Name|100,256,a|101,257,b", "warning", 0x101),
        ("Address,Name|0008,a|0009,b|0010,c", "assumed", 0x10),
        ("Address,Name|0100,a|0101,b|2000,c", "assumed", 0x2000),
    ],
)
def test_hex_with_no_letter_is_pointed_out(imported, text, level, last):
    assert naming("--hex", imported(lines(text), addressing="0-based")[1]) == [level]
    profile, report = imported(lines(text), addressing="0-based", hex=True, strict=True)
    assert max(point.address for point in profile.points.values()) == last
    assert not naming("--hex", report)


@pytest.mark.parametrize(
    "text",
    [
        "Address,Type|6,Float|8,Float|10,Float|12,Float",
        "Address,Type|0,String(20)|10,String(20)|20,U16",
        "Address,Name|10,a|20,b|30,c|40,d",
        "Address,Name|0000,a|0001,b|0009,c",
        "Address (dec),Name|0009,a|0010,b",
        "Address,Name|0-1,a|2-3,b|4-5,c",
        "Address,Name|0-1,a|2-3,b|4-5,c|0-5,all",
        "Address,Name|1.001,a|1.002,b|1.003,c",
        "Address,Name|4:0001,a|4:0002,b",
        "Address,Name,Type|4.0,a,Bool|4.1,b,Bool|5.0,c,Bool",
        "Address,Name|4.0,a|4.1,b|5.0,c",
        "Address,Name,Type|4.0,a,U16|5.0,b,U16",
        "Address,Name,Page|0,a,12|1,b,12|2,c,13",
        "Page,Address,Table|12,300,holding|12,301,holding|13,300,input",
        "Page,Register,Name|12,40001,a|13,40002,b",
        "Offset,Name|0,a|Page 1 of 2|1,b",
        "Base address,Scale,Offset|0,0.1,5|1,0.1,10",
    ],
)
def test_other_addresses_raise_no_doubt(imported, text):
    options = {"addressing": "0-based", "word_order": "high-first", "decimal": "comma"}
    report = imported(lines(text), **options)[1]
    assert not naming("--page-size", report) + naming("--hex", report)
