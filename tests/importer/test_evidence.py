"""What one row leaves open, the rest of the list often shows."""

import pytest

from relaysim.errors import InputError


def told(report):
    return "\n".join(remark.message for remark in report.remarks)


@pytest.mark.parametrize(
    ("rows", "types"),
    [
        ("0,string[4]|4,string[3]|7,U16", "string(8) string(6) uint16"),
        ("0,string[4]|2,string[6]|5,U16", "string(4) string(6) uint16"),
        ("0,ASCII|5,U16", "string(10) uint16"),
        ("0,int|2,short|3,short", "int32 int16 int16"),
        ("0,int|1,int|3,short", "int16 int16 int16"),
        ("0,|2,|4,|6,|8,", "float float float float float"),
        ("0,|1,|3,|5,|7,|9,", "uint16 uint16 uint16 uint16 uint16 uint16"),
    ],
)
def test_the_next_address_shows_a_width(mapped, rows, types):
    text = "Address,Type\n" + rows.replace("|", "\n")
    assert list(mapped(text, "type").values()) == types.split()


def test_a_size_gives_the_width_of_a_row_with_no_type(mapped):
    text = "Name,Addr,Len\na,0,1\nb,1,2\nReserved,3,2\n"
    assert mapped(text, "type") == {"a": "uint16", "b": "uint32", "reserved": "block(2)"}


def test_sizes_that_reach_over_the_next_addresses_are_type_codes(imported):
    text = "Address,Size\n" + "".join(f"{address},{4 + address % 2}\n" for address in range(8))
    profile, report = imported(text)
    assert len(profile.points) == 8
    assert "codes for types" in told(report)
    assert imported(text, types={"4": "uint8", "5": "int16"})[0].find("40002").format.name == "int16"


@pytest.mark.parametrize(
    ("rows", "scales", "top"),
    [
        ("100,0 to 655.35,|0.1,0 to 655350,", [0.01, 10], 655.35),
        ("0.01,0 to 655.35,|10,0 to 655350,", [0.01, 10], 655.35),
        ("10,0 to 12.5,|100,,", [0.1, 0.01], 12.5),
        ("10,0 to 9000,°C|1,,", [0.1, 1], 900),
        ("0.1,0 to 65535,|0.1,0 to 100,", [0.1, 0.1], 6553.5),
    ],
)
def test_ranges_and_units_show_whether_a_scale_divides_and_limits_are_raw(mapped, rows, scales, top):
    body = "".join(f"{address},U16,{row}\n" for address, row in enumerate(rows.split("|")))
    points = list(mapped("Address,Type,Scale factor,Range,Unit\n" + body, "scale", "range").values())
    assert [scale for scale, _ in points] == scales
    assert points[0][1] == [[0, top]]


def test_a_type_code_that_was_given_no_scale_is_noted(imported):
    text = "Address,Type\n0,2\n"
    assert "the type code 2 has no scale" in told(imported(text, types={"2": "int16"})[1])
    assert "no scale" not in told(imported(text, types={"2": "int16*0.1"})[1])


def test_a_flag_wins_over_the_evidence_but_gets_a_warning(imported):
    profile, report = imported("Address,Scale,Range\n0,10,0 to 6553.5\n", scale="multiply")
    assert profile.find("40001").scale == 10
    assert "10 goes with '0 to 6553.5'" in report.at("warning")[0].message


@pytest.mark.parametrize(
    ("options", "reading"),
    [
        ({}, "30412 is input register 411 on the wire"),
        ({"addressing": "0-based"}, "30412 is address 30412 on the wire"),
    ],
)
def test_a_number_like_a_manuals_always_has_its_reading_stated(imported, options, reading):
    [remark] = [remark for remark in imported("Address\n30412\n", **options)[1].remarks if reading in remark.message]
    assert "--addressing" in remark.message


@pytest.mark.parametrize(("heading", "flag"), [("Slave ID", "'Slave ID=7'"), ("Cabinet", "Cabinet=7")])
def test_several_units_give_the_first_and_a_way_to_choose(imported, mapped, heading, flag):
    text = f"{heading},Name,Address\n3,a,0\n3,b,1\n7,c,0\n7,d,1\n"
    profile, report = imported(text)
    assert list(profile.points) == ["a", "b"]
    assert f"--rows {flag}" in report.at("warning")[0].message
    assert "correct a register" not in told(report)
    assert mapped(text, "address", rows={heading: "7"}, strict=True) == {"c": 0, "d": 1}
    with pytest.raises(InputError, match="--strict"):
        imported(text, strict=True)


def test_rows_that_mostly_overlap_get_one_warning(imported):
    text = "Address,Type\n" + "".join(f"{address},Float\n" for address in range(10))
    assert "--wide" in imported(text, word_order="high-first")[1].at("warning")[0].message


def test_bool_rows_are_coils_where_registers_have_their_addresses(imported, mapped):
    text = "Address,Name,Type,Access\n0,a,BOOL,RW\n1,b,BOOL,R\n{},c,INT16,R\n"
    assert mapped(text.format(0), "table") == {"a": "coils", "b": "discrete", "c": "holding"}
    assert "BOOL rows, such as 'a', are read as registers" in told(imported(text.format(9))[1])


@pytest.mark.parametrize(
    ("text", "access"),
    [
        ("Address,Writable\n0,\n1,x\n", ["r", "rw"]),
        ("Address,Access\n0,\n1,RW\n", ["rw", "rw"]),
        ("Address,Access\n0,R\n1,\n2,W\n", ["r", "rw", "w"]),
        ("Address,Function codes\n0,03\n1,03/06/16\n", ["r", "rw"]),
        ("Address,Writable\n0,R\n1,W\n", ["r", "rw"]),
    ],
)
def test_the_other_rows_show_what_an_access_cell_means(mapped, text, access):
    assert list(mapped(text, "access").values()) == access
