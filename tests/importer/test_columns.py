"""Each column is judged by its cells as well as its heading."""

import pytest

from relaysim.errors import InputError


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("Address,Description,Type\n0,Lamp,R/W\n1,Horn,R\n", "register name access"),
        ("Address,Attribute,Size,Scale\n0,lamp,u16,0..5\n1,horn,s16,-3..3\n", "register name type range"),
        ("Address,Holding Register,Description\n0,70,Lamp\n1,70,Horn\n2,5,Fan\n", "register - name"),
        ("Modbus Register,Point Address,Tag\n>h,0,Lamp\n>H,1,Horn\n", "type register name"),
        ("Start,End,Name,Units\n30001,30001,Lamp,Registers\n30002,30002,Horn,%\n", "register end name unit"),
        ("No.,Address,Register,Label\n1,17,40010,Lamp\n2,17,40020,Horn\n3,17,40025,Fan\n", "- - register name"),
        ("Address,Name,Function\n0,a,Relay 1\n1,b,Relay 2\n", "register name -"),
        ("address,name,type,format\n0,Lamp,coil,u8\n0,Horn,holding,u16\n", "register name table type"),
        ("Adresse;Bezeichnung;Datentyp;Zugriff;Einheit\n0;Lampe;U16;lesen;V\n", "register name type access unit"),
        ("Adresse;Libellé;Nombre de mots;Accès;Échelle\n0;Lampe;1;L/E;0,1\n", "register name words access scale"),
        ("Dirección;Nombre;Tipo de dato;Unidad\n0;Luz;U16;V\n", "register name type unit"),
        ("Indirizzo;Descrizione;Fattore;Unità\n0;Luce;0,1;V\n", "register name scale unit"),
        ("Cím,Megnevezés,Adat,Jog\n0,Lámpa,U16,RW\n4,Kürt,S16,R\n", "register name type access"),
        (
            "lamps,/Lamp/Level,0,uint16,0.1,V,R\nlamps,/Lamp/Heat,1,int16,1,A,W\n",
            "- name register type scale unit access",
        ),
        ("Register,,Value,\nDec,Hex,Min,Max\n16,0x10,1,5\n0,0x00,2,9\n", "register register min max"),
    ],
)
def test_what_each_column_is_read_as(imported, text, meanings):
    _, report = imported(text)
    assert [meaning.removesuffix(" again") or "-" for _, meaning in report.columns] == meanings.split()
    assert report.at("skipped", "dropped") == []


def test_a_list_with_no_headings_keeps_its_first_row_and_a_column_is_named_by_number(mapped):
    assert mapped("0,lamp,7\n1,horn,7\n", "address", "default", columns={"3": "default"}) == {
        "lamp": (0, 7),
        "horn": (1, 7),
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"9": "unit"}}, "no heading is '9'.*1 to 2"),
        ({"columns": {"Name": "wibble"}}, "'wibble' is not a meaning"),
        ({"rows": {"Name": "fan"}}, "no row has 'fan' in 'Name'; it holds 'lamp'"),
        ({"types": {"x": "wibble"}}, "--type: unknown type"),
        ({"types": {"x": "int16*0"}}, "--type: a scale"),
        ({"wide": ("7001",)}, "--wide: '7001' is not a range"),
    ],
)
def test_a_flag_that_fits_nothing_is_refused(imported, options, message):
    with pytest.raises(InputError, match=message):
        imported("Register,Name\n40001,lamp\n", **options)


def test_a_file_with_no_registers_says_so_in_one_line(imported):
    with pytest.raises(InputError, match="no column holds registers") as refusal:
        imported("Fruit,Colour\napple,red\npear,green\n")
    assert len(refusal.value.problems) == 1


def test_a_later_table_may_have_other_columns(mapped):
    text = "Input registers\nAddress,Name,Unit\n0,lamp,V\nHolding registers\nName,Type,Address\nLimits\nhorn,S16,0\n"
    assert mapped(text, "table", "type", "unit") == {"lamp": ("input", "uint16", "V"), "horn": ("holding", "int16", "")}


def test_a_row_above_each_block_gives_its_table_and_order(mapped):
    text = "unit,kiln,4\nread,input_register,0,2,CDAB\npoint,heat,0,float32\nread,holding,6,1,ABCD\npoint,fan,6,int16\n"
    assert mapped(text, "register", "word_order") == {"heat": ("30001", "low-first"), "fan": ("40007", None)}


def test_a_title_row_may_repeat_the_first_register_of_its_section(mapped):
    text = "Group,Name,Register,Type\nHeat,,40001,\n,flue,40001,S16\nAir,,40005,--\n,draft,40005,S16\n"
    assert mapped(text, "section") == {"flue": "Heat", "draft": "Air"}


def test_rows_without_a_register_continue_the_codes_above(mapped):
    text = "Address,Name,Value,Type\n0,state,,enum16\n,IDLE,1\n,BUSY,2\n1,events,,bitfield16\n,HOT,3\n"
    assert mapped(text, "values", "bits") == {"state": ({"1": "IDLE", "2": "BUSY"}, {}), "events": ({}, {"3": "hot"})}


def test_a_comma_in_unquoted_text_does_not_move_a_limit_into_the_scale(mapped):
    text = "Register,Name,Note,Min,Max,Scale,Unit\n40001,a,Plain,0,9,1,V\n"
    text += "40002,b,Slow, then fast,0,50,1,V\n40003,c,Plain,0,9,1,V\n"
    assert mapped(text, "scale", "range", "note")["b"] == (1, [[0, 50]], "Slow, then fast")


def test_an_unreadable_cell_costs_only_itself_and_marks_a_doubtful_point(imported):
    text = (
        "Register,Name,Type,Access,Scale,Order\n40001,a,U16,R,1,AB\n40002,b,U16,R,1,AB\n40003,c,Wibble,maybe,curve,up\n"
    )
    profile, report = imported(text, columns={"Order": "byte order"})
    assert sorted(remark.message.split(":")[0].split(" its ")[1] for remark in report.at("dropped")) == [
        *("access", "byte order", "scale", "type")
    ]
    assert "'Wibble'" in profile.points["c"].unconfirmed
    assert "'curve'" in profile.points["c"].unconfirmed
