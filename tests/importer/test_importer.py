import csv
import io
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from relaysim.errors import InputError
from relaysim.profile.export import to_csv
from relaysim.profile.listing import listed_memory, listed_points, record
from relaysim.profile.loading.loader import load_profile, shipped_names

EXAMPLE = Path(__file__).parents[2] / "configs" / "profiles" / "power-meter.csv"
REUSES_FOLDER = [HealthCheck.function_scoped_fixture, HealthCheck.too_slow]


def facts(profile):
    points = listed_points(profile)
    memory = [(layout.table, layout.spec.size) for layout in listed_memory(profile)]
    return {point.name: (record(point), point.default, point.spans, point.ranges) for point in points}, memory


def messages(problems):
    return {problem.place.line: problem.message for problem in problems}


@pytest.mark.parametrize("name", shipped_names())
def test_the_map_of_a_shipped_profile_imports_to_the_same_points(imported, name):
    original = load_profile(name)
    again, report = imported(to_csv(listed_points(original), listed_memory(original)))
    assert facts(again) == facts(original)
    assert again.points.keys() == original.points.keys()
    assert report.remarks == []


@settings(max_examples=60, suppress_health_check=REUSES_FOLDER)
@given(
    st.text("=+-@';,:#{}\"\\ \n\ta01é", min_size=1, max_size=6).filter(str.strip)
    | st.sampled_from(["null", "n/a", "-", "1,000"])
)
def test_any_text_survives_the_map_and_its_import(load, imported, text):
    quoted = '"' + text.encode("unicode_escape").decode().replace('"', '\\"') + '"'
    original = load(f"""
        sections:
          {quoted}:
            points:
              a: {{register: 40001, type: string(8), default: {quoted}, note: {quoted}, source: {quoted}}}
              b: {{register: 40011, values: {{7: {quoted}, 8: other}}, default: {quoted}, unit: {quoted}}}
    """)
    assert facts(imported(to_csv(listed_points(original)))[0]) == facts(original)


def _resaved(separator=",", change=str, encoding="utf-8", top=""):
    text = io.StringIO(top)
    text.seek(len(top))
    rows = csv.reader(EXAMPLE.read_text("utf-8").splitlines())
    csv.writer(text, delimiter=separator).writerows([change(cell) for cell in row] for row in rows)
    return text.getvalue().encode(encoding)


def _as_workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(EXAMPLE.read_text("utf-8").splitlines()):
        book.active.append([float(cell) if cell.replace(".", "").isdigit() else cell for cell in row])
    book.save(data)
    return data.getvalue()


SAVED = {
    "as shipped": EXAMPLE.read_bytes,
    "bom": lambda: _resaved(encoding="utf-8-sig"),
    "unicode text": lambda: _resaved("\t", encoding="utf-16"),
    "german excel": lambda: _resaved(";", lambda cell: cell.replace(".", ","), "cp1252"),
    "sep line and titles": lambda: _resaved(";", top="sep=;\r\nRevision B, May\r\n\r\n"),
    "padded": lambda: _resaved(change=lambda cell: f" {cell}\xa0"),
    "accounting": lambda: _resaved(change=lambda cell: {"-40": "(40)", "6000": "6,000"}.get(cell, cell)),
    "full width": lambda: _resaved(change=lambda cell: {"U16": "\uff35\uff11\uff16", "Min": "MIN"}.get(cell, cell)),
    "workbook": _as_workbook,
}


@pytest.mark.parametrize("form", SAVED)
def test_the_example_list_gives_the_example_profile_however_it_is_saved(imported, form):
    profile, report = imported(SAVED[form](), word_order="high-first")
    assert facts(profile) == facts(load_profile(EXAMPLE.with_suffix(".yaml")))
    assert report.at("skipped", "dropped") == []


@pytest.mark.parametrize(
    ("cells", "options", "table", "address"),
    [
        ({"Register": "400001"}, {}, "holding", 0),
        ({"Register": "465536"}, {}, "holding", 65535),
        ({"Register": "30010"}, {}, "input", 9),
        ({"Register": "10002"}, {}, "discrete", 1),
        ({"Register": "00003"}, {}, "coils", 2),
        ({"Register": "4x0010"}, {}, "holding", 9),
        ({"Register": "40,010"}, {}, "holding", 9),
        ({"Register": "40010.0"}, {}, "holding", 9),
        ({"Register": "40002-03", "Type": "DP"}, {}, "holding", 1),
        ({"Register": "40099-00", "Type": "U32"}, {}, "holding", 98),
        ({"Register": "40002 \u2013 40003", "Type": "FP"}, {}, "holding", 1),
        ({"Register": "0x0010"}, {}, "holding", 16),
        ({"Register": "0010h", "Function code": "04"}, {}, "input", 16),
        ({"Register": "0x0010"}, {"addressing": "1-based"}, "holding", 15),
        ({"Register": "0010"}, {"hex": True, "table": "input"}, "input", 16),
        ({"Register": "0"}, {}, "holding", 0),
        ({"Register": "100"}, {"addressing": "0-based", "table": "coils"}, "coils", 100),
        ({"Register": "100", "Type": "Input Register"}, {"addressing": "1-based"}, "input", 99),
        ({"Register": "100", "Address": "99"}, {}, "holding", 99),
        ({"Register": "40005", "Offset": "4"}, {}, "holding", 4),
        ({"Register": "40010"}, {"addressing": "40000-based"}, "holding", 10),
        ({"Register": "30010", "Address (hex)": "000A"}, {}, "input", 10),
        ({"Register": "40010", "Address (hex)": "9C4A"}, {}, "holding", 40010),
        ({"Register": "IR12"}, {"addressing": "0-based"}, "input", 12),
        ({"Register": "%MW12"}, {"addressing": "0-based"}, "holding", 12),
        ({"Register": "40010 (0x0009)"}, {}, "holding", 9),
        ({"Register": "0x011A~011B"}, {}, "holding", 282),
        ({"Register": "0", "Function": "1"}, {}, "coils", 0),
        ({"Register": "0", "Function": "2"}, {}, "discrete", 0),
        ({"Register": "0", "Function code": "05/15"}, {}, "coils", 0),
        ({"Register": "0", "Function code": "0x10"}, {}, "holding", 0),
        ({"Register": "0", "Table": "MODBUS_INPUT_REGISTER"}, {}, "input", 0),
        ({"Register": "0", "Table": "analog_output_holding_registers"}, {}, "holding", 0),
        ({"Register": "0", "Table": "discrete output coils"}, {}, "coils", 0),
        ({"Register": "0", "Table": "02 Read Discrete Inputs"}, {}, "discrete", 0),
        ({"Register": "0", "Access": "R", "Type": "Bool"}, {"table": "by-access"}, "discrete", 0),
        ({"Register": "0", "Access": "RW", "Type": "Bool"}, {"table": "by-access"}, "coils", 0),
        ({"Register": "0", "Access": "R"}, {"table": "by-access"}, "input", 0),
        ({"Register": "40001"}, {"addressing": "0-based"}, "holding", 40001),
    ],
)
def test_register_spellings(point_of, cells, options, table, address):
    point = point_of(cells, **options)
    assert (point["table"], point["address"], point["offset"]) == (table, address, 0)


@pytest.mark.parametrize(
    ("kind", "spellings"),
    [
        (
            "uint16",
            "U16|UINT16|UI16|Word|unsigned 16|Unsigned Int|INT16U|16-bit unsigned|"
            "uint|Bool|uint16_t|>H|enum16|ushort|16bit",
        ),
        ("int16", "INT16|S16|i16|Signed 16|INT|16 bit signed integer|int16_t|s16|>h|sunssf"),
        ("uint32", "U32|Uint32|DWORD|UDINT|LI|unsigned long|uint32be|acc32|32BIT_UINT_1234"),
        ("int32", "INT32|DINT|S32|long"),
        ("float", "Float|FP|REAL|float32|IEEE 754|R32_23|floatbe|>f|float32_sw|32-bit floating point"),
        ("double", "Double|FLOAT64"),
        ("float16", "float16|half|>e"),
        ("bcd16", "BCD|BCD16"),
        ("bcd32", "BCD32|32-bit BCD"),
        ("dp", "DP"),
        ("tp", "TP"),
        ("uint8", "SI|Byte|UI8"),
        ("char", "ASC(1)"),
        ("string(8)", "ASC(8)|String(8)|char[8]|STR8|ASCII 8"),
        ("bits32", "BM(32)|bitfield32"),
    ],
)
def test_type_spellings(imported, kind, spellings):
    rows = [f"{40001 + 10 * index},{spelling}" for index, spelling in enumerate(spellings.split("|"))]
    profile, _ = imported("\n".join(["REGISTER,Data Type", *rows]), word_order="low-first")
    assert [point.format.name for point in profile.points.values()] == [kind] * len(rows)


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ({"Range": "0-100"}, {}, {"range": [[0, 100]]}),
        ({"Range": "-40 - -10", "Type": "INT"}, {}, {"range": [[-40, -10]], "type": "int16"}),
        ({"Range": "0..65535", "Type": "INT"}, {}, {"type": "uint16"}),
        ({"Range": "\u201340\u2026+85 °C", "Type": "S16"}, {}, {"range": [[-40, 85]], "unit": "°C"}),
        ({"Range": "±5", "Type": "S16"}, {}, {"range": [[-5, 5]]}),
        ({"Range": "4 mA to 20 mA", "Unit": "mA"}, {}, {"range": [[4, 20]]}),
        ({"Range": "0=off, 20 to 100"}, {}, {"range": [[20, 100]], "values": {"0": "off"}}),
        ({"Range": "0, 20~100"}, {}, {"range": [[0, 0], [20, 100]]}),
        ({"Range": "0 = Auto 1 = Manual"}, {}, {"range": [], "values": {"0": "Auto", "1": "Manual"}}),
        ({"Options": "0: Off\n1: On", "Default": "on"}, {}, {"values": {"0": "Off", "1": "On"}, "default": 1}),
        ({"Values": "Bit 0=run, Bit 3=trip"}, {}, {"bits": {"0": "run", "3": "trip"}, "values": {}}),
        ({"Max": "9", "Min": "-"}, {}, {"range": [[0, 9]]}),
        ({"Scale": "0.1", "Max": "240", "Default": "120"}, {"limits": "raw"}, {"range": [[0, 24]], "default": 12}),
        ({"Scale": "1/10", "Max": "240"}, {"limits": "engineering"}, {"range": [[0, 240]], "scale": 0.1}),
        ({"Scale": "x0.1", "Raw max": "240"}, {}, {"range": [[0, 24]]}),
        ({"Scale": "0.1", "Offset": "-40", "Default": "20.5"}, {}, {"offset": -40, "default": 20.5}),
        ({"Gain": "100"}, {"scale": "divide"}, {"scale": 0.01}),
        ({"Decimals": "2"}, {}, {"scale": 0.01}),
        ({"Default": "1,250", "Type": "FP"}, {"decimal": "comma"}, {"default": 1.25}),
        ({"Min": "0", "Max": "1.250"}, {"decimal": "comma"}, {"range": [[0, 1250]]}),
        ({"Type": "String", "Words": "4", "Default": "0042"}, {}, {"type": "string(8)", "default": "0042"}),
        ({"Type": "U32", "Size": "4", "Byte order": "CDAB"}, {}, {"words": 2, "word_order": "low-first"}),
        ({"Type": "BCD"}, {"types": {"bcd": "uint16"}}, {"type": "uint16"}),
        ({"Schreiben": "Read only"}, {"columns": {"schreiben": "access"}}, {"access": "r"}),
        ({"Scale": "0.1", "Offset": "-40", "Min": "100", "Max": "900"}, {"limits": "raw"}, {"range": [[-30, 50]]}),
        (
            {"Scale": "2", "Offset": "5", "Range": "1-9", "Default": "3"},
            {"limits": "raw"},
            {"range": [[7, 23]], "default": 11},
        ),
        ({"Unit": "0.1V", "Range": "0-2500"}, {}, {"scale": 0.1, "unit": "V", "range": [[0, 250]]}),
        ({"Unit": "V/100"}, {}, {"scale": 0.01, "unit": "V"}),
        ({"Unit": "0.1V", "Scale": "10"}, {}, {"scale": 0.1, "unit": "V"}),
        ({"Unit": "1/min"}, {}, {"scale": 1, "unit": "1/min"}),
        ({"Unit": "decibel"}, {}, {"scale": 1, "unit": "decibel"}),
        ({"Unit": "1", "Max": "101", "Default": "21"}, {}, {"range": [[0, 101]], "default": 21}),
        ({"Unit": "0=shut;1=open"}, {}, {"unit": "", "values": {"0": "shut", "1": "open"}}),
        ({"Range": "50~350 (5,0~35,0 bar)"}, {}, {"scale": 0.1, "unit": "bar", "range": [[5, 35]]}),
        ({"Range": "0 to 65536"}, {}, {"range": [[0, 65535]]}),
        ({"Range": "103", "Access": "R"}, {}, {"range": [], "default": 103}),
        ({"Transform": "scale(0.5)"}, {}, {"scale": 0.5}),
        ({"Type": "U16", "Format": "FIX2"}, {}, {"scale": 0.01}),
        ({"Scale factor": "-2"}, {}, {"scale": 0.01}),
        ({"Decimals": "2", "Type": "Float"}, {}, {"scale": 1}),
        ({"Type": "2"}, {"types": {"2": "int16*0.1"}}, {"type": "int16", "scale": 0.1}),
        ({"Type": "7"}, {"types": {"7": "uint32/100"}}, {"type": "uint32", "scale": 0.01}),
        ({}, {"types": {"": "float"}}, {"type": "float"}),
        ({"Writable": "no"}, {}, {"access": "r"}),
        ({"Writable": "TRUE"}, {}, {"access": "rw"}),
        ({"Read only": "yes"}, {}, {"access": "r"}),
        ({"Access": "R/-"}, {}, {"access": "r"}),
        ({"Access": "RD/WR"}, {}, {"access": "rw"}),
        ({"R/W": "R W"}, {}, {"access": "rw"}),
        (
            {"Name": "50TP Pickup (%)", "Description": "a: b, #c"},
            {},
            {"name": "point_50tp_pickup_percent", "note": "a: b, #c"},
        ),
    ],
)
def test_cells_as_vendors_write_them(point_of, cells, options, expected):
    point = point_of(cells, **options)
    assert {key: point[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("Offset,Name\n1,a\n", "--addressing"),
        ("Address,Type\n40000,U16\n40001,U16\n", "--addressing"),
        ("Address,Type\n12345,U16\n", "--addressing"),
        ("Address,Name\n0000,a\n000A,b\n0010,c\n", "--hex"),
        ("Register,Type\n40001,Float\n", "--word-order"),
        ("Register,Scale,Max\n40001,0.1,240\n", "--limits"),
        ("Register,Gain\n40001,10\n", "--scale"),
        ("Register;Max\n40001;1,250\n", "--decimal"),
        ("Register;Max;Step\n40001;1.250;0,5\n", "--decimal"),
        ("Code,Level,Name\n17,400,a\n25,90,b\n", "--column"),
        ("Address,Name\n12,a\n13,b\n43809,c\n43810,d\n43811,e\n", "--addressing"),
        ("Address,Table\n32600,holding\n32601,holding\n", "--addressing"),
        ("0,heat,int16,10\n1,flow,int16,100\n", "--scale"),
    ],
)
def test_an_ambiguity_names_its_flag_and_writes_nothing(imported, tmp_path, text, flag):
    with pytest.raises(InputError, match=rf"map.csv:\d+: .*{flag}"):
        imported(text)
    assert not (tmp_path / "out.yaml").exists()


def test_every_row_or_cell_left_out_is_reported_with_its_line(imported):
    text = (
        "Register,Name,Type,Access,Range,Default\n"
        "40001,a,Float,R\n"
        "40002,overlap,U16,R\n"
        "\n"
        "4OO04,typo,U16,R\n"
        "40005,odd,Wibble,R\n"
        "40006,b,U16,RW,see text\n"
        "40007,c,U16,RW,1-5,9\n"
        ",lost,U16,R\n"
        "40008-10,short,Float,R\n"
        "40011,a,U16,R\n"
    )
    profile, report = imported(text, word_order="high-first")
    assert list(profile.points) == ["a", "odd", "b", "c", "short", "a_40011"]
    assert (sorted(messages(report.at("skipped"))), sorted(messages(report.at("dropped")))) == (
        [3, 5, 9],
        [6, 7, 8, 10],
    )
    assert "overlaps the float at 40001 on line 2" in messages(report.at("skipped"))[3]
    assert "a_40011" in messages(report.at("note"))[11]
    with pytest.raises(InputError, match="nothing was written: --strict"):
        imported(text, word_order="high-first", strict=True)


@pytest.mark.parametrize(
    "text",
    [
        "Register,Min,Max,Range\n40001,0,5,0-9\n",
        "Address,Function code\n0,01/02\n",
        "Register,Type,Byte order\n40001,U16,sideways\n",
        "Register,Type,Default\n40001.1,Bool,7\n",
        "Register,Name,Scale\n40001,a,b_sf\n",
    ],
)
def test_strict_refuses_whatever_would_be_lost(imported, text):
    assert len(imported(text)[1].at("dropped")) == 1
    with pytest.raises(InputError, match="--strict"):
        imported(text, strict=True)


def test_bit_rows_runs_and_table_titles(imported):
    text = "Address,Name,Type\nInput registers\n0.0,Run,Bit\n0.3,Trip,Bit\n"
    text += "Holding registers\n0-2,Slot,U16\nCoils\n0,Out,Bit\n"
    profile, _ = imported(text)
    assert profile.find("30001.trip").index == 3
    assert [profile.find(name).register for name in ("slot_1", "slot_3", "out")] == ["40001", "40003", "00001"]


def test_a_list_adds_to_and_changes_the_profile_that_it_extends(load, imported, tmp_path):
    load(
        """
        rules: {word_order: low-first}
        points:
          level: {register: 40001, range: [1, 9], default: 2, unconfirmed: inferred}
          flags: {register: 40002, type: bits16, bits: {0: trip}}
          amps: {register: 40003, type: float}
        """,
        "base.yaml",
    )
    text = "Register,Name,Type,Range,Values\n40001,Tank,U16,5-50\n"
    text += "40002,Flags,U16,,b0=Tripped; b1=Run\n40004,x,U16\n40011,Amps,FP\n"
    profile, report = imported(text, extends=str(tmp_path / "base.yaml"))
    points = profile.points
    assert (points["level"].spans, points["level"].default, points["level"].unconfirmed) == (((5, 50),), b"\0\5", "")
    assert (points["flags"].format.name, points["flags"].bits) == ("bits16", {"trip": 0, "run": 1})
    assert points["amps_40011"].format.low_first
    assert list(messages(report.at("skipped"))) == [4]
    assert 'extends: "./base.yaml"' in (tmp_path / "out.yaml").read_text()


def test_another_word_order_does_not_turn_the_inherited_points(imported):
    profile, _ = imported("Register,Name,Type\n49001,extra,Float\n", extends="decs-250", word_order="high-first")
    assert (profile.points["extra"].format.low_first, profile.rules.word_order) == (False, "low-first")


_HEADINGS = "name type access min max range scale offset default values bits bit words table step banks ranges range_by"
_CELLS = (
    "|0|1|-1|2|0.5|1e308|1,5|65536|40001|x|null|a_{n}|U16|Float|int|ASC(1)|ASC(4)|bit|BM(8)|block(0)|memory|R|internal|"
    'coil|0-5|5-0|0=a|b1=a|a=any|/0|10^99|{"":""}|"\\ud800"|\u00b2|\x85'
)
_REGISTERS = "40001 40002 40001-04 40001.1 00001 30001 465536 0x1 7 40002-01 \u00b2"


@settings(max_examples=200, suppress_health_check=REUSES_FOLDER)
@given(
    st.lists(st.sampled_from(_HEADINGS.split()), min_size=5, max_size=5, unique=True),
    st.lists(st.tuples(st.sampled_from(_REGISTERS.split()), *[st.sampled_from(_CELLS.split("|"))] * 5), max_size=3),
)
def test_any_list_gives_a_profile_that_loads_or_a_clear_refusal(imported, headings, rows):
    text = io.StringIO()
    csv.writer(text).writerows([["register", *headings], *rows])
    try:
        profile, _ = imported(text.getvalue(), word_order="low-first", limits="raw", addressing="manual")
    except InputError as error:
        assert all(problem.place.file.endswith("map.csv") for problem in error.problems)
    else:
        assert profile.points or listed_memory(profile)
