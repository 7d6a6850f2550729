"""Lists in the layouts and languages of other makers and tools."""

import pytest

from relaysim.profile.loading.loader import load_profile, locate_profile

PLAIN = {"addressing": "0-based", "word_order": "high-first"}


def said(report, *levels):
    return "\n".join(remark.message for remark in report.at(*levels))


def test_an_address_in_two_bytes_is_hex(mapped):
    text = "Name,Address Hi Byte,Address Lo Byte\na,00,10\nb,01,56\n"
    assert mapped(text, "address") == {"a": 16, "b": 342}


def test_tables_side_by_side_are_all_read(mapped):
    text = "Address,Name,Address,Name\n0,a,10,c\n1,b\n"
    assert mapped(text, "address") == {"a": 0, "b": 1, "c": 10}


@pytest.mark.parametrize(("first", "second"), [("Address L1", "Address L2"), ("Read address", "Write address")])
def test_a_second_column_of_addresses_is_not_passed_over(imported, first, second):
    _, report = imported(f"Name,{first},{second}\nv,0,2\ni,6,8\n")
    assert f"--column '{second}=register'" in said(report, "warning")


@pytest.mark.parametrize(
    "ends",
    ["Raw Low,Raw High,Scaled Low,Scaled High", "RAW_ZERO,RAW_FULL,ENG_ZERO,ENG_FULL", "MinRaw,MaxRaw,MinEU,MaxEU"],
)
def test_the_ends_of_two_ranges_give_scale_and_offset(mapped, ends):
    text = f"Name,ItemName,{ends}\na,40001,4000,20000,0,16\nb,40002,0,1000,0,100\nc,40003,,,,\n"
    found = mapped(text, "address", "scale", "offset")
    assert found == {"a": (0, 0.001, -4), "b": (1, 0.1, 0), "c": (2, 1, 0)}


def test_ends_count_only_where_scaling_is_linear(mapped):
    text = "Tag,Address,Scaling,Raw Low,Raw High,Scaled Low,Scaled High\na,40001,Linear,0,10,0,1\nb,40002,,0,10,0,1\n"
    assert mapped(text, "scale") == {"a": 0.1, "b": 1}


@pytest.mark.parametrize(
    ("cells", "field", "value"),
    [
        ({"Type": "Entier signé 16 bits"}, "type", "int16"),
        ({"Type": "Entero sin signo 32 bits"}, "type", "uint32"),
        ({"Type": "Целое знаковое"}, "type", "int16"),
        ({"Type": "Virgola mobile"}, "type", "float"),
        ({"Zugriff": "nur lesend"}, "access", "r"),
        ({"Odczyt/Zapis": "O"}, "access", "r"),
        ({"读写": "只读"}, "access", "r"),
        ({"Unité": "V 10-2"}, "scale", 0.01),
        ({"Conversion": "value/10"}, "scale", 0.1),
        ({"Decimal point": "2"}, "scale", 0.01),
        ({"Dec": "3"}, "scale", 0.001),
        ({"Type": "32 bit", "Signed": "yes"}, "type", "int32"),
        ({"Words": "2", "Sign": "S"}, "type", "int32"),
        ({"Type": "S16 x0.1"}, "type", "int16"),
        ({"Type": "float", "Swap words": "TRUE"}, "word_order", "low-first"),
        ({"Type": "uint32", "Name": "Energy (LSW)"}, "word_order", "low-first"),
        ({"Register": "3x 0001"}, "table", "input"),
        ({"Write or not": "W"}, "access", "rw"),
    ],
    ids=ascii,
)
def test_words_of_other_lists(point_of, cells, field, value):
    assert point_of(cells)[field] == value


@pytest.mark.parametrize(
    "text",
    [
        "Function code 04\nAddress,Name\n0,a\n1,b\nFunction code 03\n7,c",
        "Eingangsregister\nAdresse,Name\n0,a\n1,b\nHalteregister\n7,c",
        "Input register,Name\n0,a\n1,b\nHolding register,Name\n7,c",
        "Name,Input register,Holding register\na,0,\nb,1,\nc,,7",
        "Table,Address,Name\nInput,0,a\n,1,b\nHolding,7,c",
        "Table,Address,Name\nInput,0,a\nditto,1,b\nHolding,7,c",
    ],
)
def test_ways_to_name_the_table(mapped, text):
    assert mapped(text, "table", "address") == {"a": ("input", 0), "b": ("input", 1), "c": ("holding", 7)}


def test_0x_beside_4x_is_a_coil(mapped):
    text = "Register,Name,Type\n0x0010,a,bool\n4x0001,b,u16\n"
    assert mapped(text, "table", "address") == {"a": ("coils", 9), "b": ("holding", 0)}


def test_a_row_for_a_values_second_register_is_no_loss(mapped):
    text = "Address,Name,Type\n0,a,u32\n1\n2,b high word,u32\n3,b low word,u32\n"
    assert mapped(text, "address", strict=True, **PLAIN) == {"a": 0, "b_high_word": 2}


def test_a_column_of_write_functions_is_the_access(mapped):
    text = "Address,Name,Read FC,Write FC\n0,a,3,6\n1,b,3,\n2,c,4,\n"
    assert mapped(text, "table", "access") == {"a": ("holding", "rw"), "b": ("holding", "r"), "c": ("input", "r")}


def test_the_address_on_another_bus_is_not_the_register(mapped):
    text = "Name,CANopen index,Logic address\na,16#2001/2,16#0100 = 256\nb,16#2001/3,16#0101 = 257\n"
    assert mapped(text, "address") == {"a": 256, "b": 257}


def test_plc_addresses_name_their_table(mapped):
    text = "Name,Type,Address\na,REAL,%MF4\nb,BOOL,%M5\nc,BOOL,%I6\n"
    assert mapped(text, "table", "address", **PLAIN) == {"a": ("holding", 4), "b": ("coils", 5), "c": ("discrete", 6)}


def test_bit_rows_belong_to_the_register_above(mapped):
    text = "Register,Name,Type\n40001,state,uint16\nBit 0,run,\nBit 3,trip,\n"
    assert mapped(text, "bits") == {"state": {"0": "run", "3": "trip"}}


@pytest.mark.parametrize("column", ["Note\n40001,a,Volt*10", "Note\n40001,a,in 0.1V", "Range\n40001,a,5.00 to 60.00"])
def test_a_factor_in_text_is_pointed_out(imported, column):
    assert "hints at a scale" in said(imported(f"Register,Name,{column}\n")[1], "assumed")


def test_one_slip_among_register_numbers_is_not_taken_for_hex(imported):
    profile, report = imported("Register,Name\n" + "".join(f"4000{n},p{n}\n" for n in "12345B"))
    assert (len(profile.points), "'4000B' is not a register" in said(report, "skipped")) == (5, True)


def test_a_manuals_units_keep_the_extended_profiles_behaviours_working(imported):
    points = load_profile(locate_profile("decs-250")).points.values()
    wired = [point for point in points if point.register and point.format.name == "float"]
    spelled = {"V": "Volt", "A": "Amps", "Hz": "Hertz", "kW": "Kilowatt", "kvar": "Deg F", "kVA": "No Unit"}
    rows = [f"{point.register},{spelled[point.unit]}\n" for point in wired if point.unit in spelled]
    profile, report = imported("Register,Unit\n48001,Millisecond\n" + "".join(rows), extends="decs-250")
    assert [profile.points[point.name].unit for point in wired] == [point.unit for point in wired]
    assert [point.unit for point in profile.points.values() if point.register == "48001"] == ["ms"]
    assert "'Deg F' cannot be converted" in said(report, "dropped")
