"""What vendors call the columns of a register list."""

import re

# Within a meaning, the earlier heading wins where a list has two of them.
_HEADINGS = {
    "register": "register, registernumber, registerno, reg, regno, modbusregister, holdingregister, inputregister, "
    "registeraddress, regaddress, regaddr, modiconaddress, plcaddress, modbusaddress, address, addr, adr, "
    "wireaddress, pduaddress, protocoladdress, startaddress, startregister, startingaddress, dataaddress, "
    "modbusaddr, mbaddress, registers, adresse, registeroffset, addressoffset, coil, reference",
    "name": "name, pointname, tag, tagname, parametername, signalname, registername, variablename, fieldname, "
    "parameter, variable, signal, point, symbol, label, item, datapoint, measurement, bezeichnung",
    "note": "description, desc, parameterdescription, registerdescription, note, notes, comment, comments, "
    "remark, remarks, meaning, definition, details, beschreibung",
    "type": "datatype, type, dataformat, format, valuetype, fmt, datentyp, typ",
    "access": "access, rw, readwrite, readwritesupported, accesstype, accessmode, rorw, permission, permissions, "
    "attribute, mode, zugriff",
    "words": "words, wordcount, numberofregisters, noofregisters, registercount, numregisters, regs, size, length, "
    "len, count, quantity, qty, datalength, bytes",
    "table": "table, registertype, regtype, objecttype, area, memoryarea, functioncode, functioncodes, fc, "
    "modbusfunction, readfunction",
    "min": "min, minimum, minvalue, minimumvalue, lowlimit, lowerlimit, low, rangemin",
    "max": "max, maximum, maxvalue, maximumvalue, highlimit, upperlimit, high, rangemax",
    "range": "range, valuerange, settingrange, datarange, validrange, minmax",
    "step": "step, increment, stepsize",
    "scale": "scale, scalefactor, scaling, scalingfactor, multiplier, factor, resolution, faktor, divisor, divider, "
    "gain, decimals, decimalplaces",
    "offset": "offset, valueoffset",
    "unit": "unit, units, uom, engineeringunit, engineeringunits, engunit, engunits, unitofmeasure, einheit",
    "default": "default, defaultvalue, factorydefault, factorysetting, initialvalue, initial, startvalue, value",
    "values": "values, enum, enumeration, enumerations, options, allowedvalues, possiblevalues, codes",
    "states": "states",
    "bits": "bits, bitnames",
    "bit": "bit, bitnumber, bitno, bitposition",
    "word_order": "wordorder, byteorder, endianness",
    "limits": "limits",
    "range_by": "rangeby",
    "ranges": "ranges",
    "command": "command",
    "store": "store",
    "banks": "banks",
    "section": "section, group, category",
    "source": "source, page",
    "unconfirmed": "unconfirmed",
}
MEANINGS = tuple(_HEADINGS)
_KNOWN = {
    heading: (meaning, rank)
    for meaning, headings in _HEADINGS.items()
    for rank, heading in enumerate(headings.split(", "))
}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_QUALIFIERS = re.compile(r"\b(hex|hexadecimal|dec|decimal|raw|eng|engineering|scaled|(0|1|zero|one) based|base [01])\b")


def narrowed(text: str) -> str:
    """With ASCII for the full-width letters and digits of an East Asian keyboard."""
    return text.translate(_FULL_WIDTH)


def words_of(heading: str) -> str:
    return re.sub(r"[\W_]+", " ", narrowed(heading[:200]).lower()).strip()


def squeezed(text: str) -> str:
    return words_of(text).replace(" ", "")


def meaning_of(heading: str) -> tuple[str, int] | None:
    """The meaning and its rank. `Address (hex)`, `Raw min` and `Parameter / Description` are known by their core."""
    heading = heading[:200]
    unbracketed = re.sub(r"[(\[].*", "", heading, flags=re.DOTALL)
    forms = (heading, unbracketed, _QUALIFIERS.sub("", words_of(unbracketed)), heading.partition("/")[0])
    return next((_KNOWN[key] for key in map(squeezed, forms) if key in _KNOWN), None)
