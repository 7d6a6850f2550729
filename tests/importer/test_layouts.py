"""Imported layouts, as a master that we did not write reads them."""

import pytest
from pymodbus.client import ModbusSerialClient

from relaysim.profile.export import to_csv
from relaysim.profile.listing import listed_points, record


@pytest.fixture
def master(imported, relaysim_bench, tmp_path):
    clients = []

    def connect(text, **options):
        imported(text, strict=True, **options)
        clients.append(ModbusSerialClient(relaysim_bench(str(tmp_path / "out.yaml")).port, baudrate=9600, timeout=10))
        return clients[-1]

    yield connect
    for client in clients:
        client.close()


def test_each_layout_reaches_the_wire(master):
    client = master(
        "Register,Name,Type,Byte order,Function code,Default\n"
        "40001,swapped,uint16,BA,03/04,772\n"
        "40002,tag,string(4),BADC,03,WXYZ\n"
        "40004,reversed,uint32,DCBA,03,16909060\n"
        "40006,little,uint32le,,03,16909060\n"
        "40008,digits,BCD,,03,9876\n"
        "40009,day (low byte),uint8,,03,31\n"
        "40009,month (high byte),uint8,,03,12\n"
        "40010,half,float16,,03,-2\n"
        "40011,low,8bit,,03,1\n"
        "40011.b8,high,8bit,,03,2\n"
        "40012.0,off,Bool,,03,0\n"
        "40012.4,on,Bool,,03,1\n"
        "40014,last,uint16,,03,7\n",
        gaps="ffff",
    )
    words = " ".join(f"{word:04X}" for word in client.read_holding_registers(0, count=14).registers)
    assert words == "0403 5857 5A59 0403 0201 0403 0201 9876 0C1F C000 0201 0010 FFFF 0007"
    assert client.read_input_registers(0).registers == [0x0403]


def test_a_scale_factor_in_another_register_scales_the_default(master):
    client = master("Address,Name,Type,Scale Factor,Default\n0,Watts,int16,W_SF,12.5\n1,W_SF,sunssf,,-1\n")
    assert client.read_holding_registers(0, count=2).registers == [125, 0xFFFF]


def test_floats_one_address_apart_in_enrons_range_are_32_bit_registers(imported):
    profile, report = imported("Address,Name,Type\n7001,a,float\n7002,b,float\n7003,c,float\n", addressing="0-based")
    assert [(point.address, point.size, point.wide) for point in profile.points.values()] == [
        (address, 1, True) for address in (7001, 7002, 7003)
    ]
    assert any("Enron" in remark.message for remark in report.remarks)


def test_bits_keep_their_descriptions_and_a_wider_field_is_reported(imported):
    text = "Register,Name,Type,Access,Note\n40001.0,run,Bool,RW,It turns\n40001.1,trip,Bool,R,\n40001.b4,gear,3bit,R,\n"
    profile, report = imported(text)
    [point] = profile.points.values()
    assert (point.bits, point.access, point.note) == ({"run": 0, "trip": 1}, "rw", "run: It turns. gear (bits 4-6)")
    assert [remark.place.line for remark in report.at("dropped")] == [4]


def test_the_map_of_every_layout_imports_to_the_same_points(load, imported):
    original = load("""
        tables: {holding: {wide: [7001-7002]}}
        points:
          a: {register: 40001, type: uint32, byte_order: low-first, word_order: low-first, default: 5}
          b: {register: 40003, type: string(3), byte_order: low-first, also_input: true}
          c: {register: 40005, byte: high, type: int8, default: -1}
          d: {register: 40005, byte: low, type: bcd8, default: 12}
          e: {register: 40006, scale_by: f, range: [0, 50], default: 1.5}
          f: {register: 40007, type: int16, default: -1}
          g: {register: 40008, type: float16}
          h: {address: 7001, type: float}
          i: {address: 7002, type: int32}
    """)
    again, report = imported(to_csv(listed_points(original)))
    assert list(map(record, listed_points(again))) == list(map(record, listed_points(original)))
    assert report.remarks == []


def test_a_table_with_groups_bytes_and_labels_before_their_codes_completes_a_profile(mapped):
    text = (
        "Group,Name,Register,Type,Bytes,R/W,Unit,Range\n"
        "Logic,Some flag,40900 bit 2,Uint16,2,R,n/a,True=1 False=0\n"
        "Logic,Other flag,40900 bit 8,Uint16,2,R,n/a,True=1 False=0\n"
        "Security,Logout,40517,String,5,R W,n/a,0\u20135\n"
        "Extra,Site,49001,String,64,R,n/a,0\u201364\n"
        "Extra,Switch,49033,Uint32,4,R W,n/a,Disabled=0 Enabled=1 Only when hot=2\n"
        'Extra,Level,49035,Float,4,R W,V,"Disabled=0, 1\u2013600"\n'
        "Extra,Hour,49037,Uint8,1,R W,Hour,0\u201323\n"
    )
    points = mapped(text, "type", "access", "range", "values", "bits", "word_order", extends="decs-250", strict=True)
    assert points["binary_points_40900"][4] == {"0": "rf_trig", "1": "pu_logic", "2": "trip_logic", "8": "other_flag"}
    assert (points["logout"][:2], points["site"][:3]) == (("string(5)", "rw"), ("string(64)", "r", []))
    assert points["switch"] == (
        "uint32",
        "rw",
        [],
        {"0": "Disabled", "1": "Enabled", "2": "Only when hot"},
        {},
        "low-first",
    )
    assert points["level"][2:4] == ([[1, 600]], {"0": "Disabled"})
    assert points["hour"][:3] == ("uint8", "rw", [[0, 23]])


def test_a_table_with_scales_as_words_and_bits_in_its_ranges(mapped):
    text = (
        "Register,Description,Type,Units,Scaling Factor,R/W,Range\n"
        "44828-29,Flags,Int32,N/A,N/A,R,Bit 0 = Not Used Bit 1 = Not Used Bit 17 = Too hot Bit 31 = Too fast\n"
        "44830-31,Supply,Int32,DeciVolt,Deci,RW,(-10) - 140\n"
        "44832-33,Rate,Uint32,Hertz,Centi,R,0\u20137000\n"
    )
    assert mapped(text, "address", "scale", "unit", "range", "bits", word_order="low-first", strict=True) == {
        "flags": (4827, 1, "", [], {"17": "too_hot", "31": "too_fast"}),
        "supply": (4829, 0.1, "Volt", [[-1, 14]], {}),
        "rate": (4831, 0.01, "Hertz", [[0, 70]], {}),
    }
