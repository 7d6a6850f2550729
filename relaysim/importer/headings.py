"""What the columns of a register list are called, in English and the main European languages."""

import functools
import re
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.importer.cells.registers import heading_says_hex
from relaysim.importer.cells.words import words_of

# Within a meaning, the earlier heading wins where a list has two of them. Accents are left out.
_HEADINGS = {
    "register": "register registernumber registerno reg regno modbusregister holdingregister inputregister "
    "registeraddress regaddress regaddr modiconaddress plcaddress modbusaddress address addr adr wireaddress "
    "pduaddress protocoladdress startaddress startregister startingaddress dataaddress modbusaddr mbaddress "
    "registers adresse registeroffset addressoffset coil reference registernummer registernr registre registro "
    "direccion indirizzo adres adress adresa endereco rejestr registr osoite адрес регистр "
    "logicaddress logicaladdress registeradresse modbusadresse startadresse adressemodbus direccionmodbus "
    "indirizzomodbus adresrejestru адресрегистра номеррегистра 地址 寄存器地址 "
    "pageoffset pageandoffset pageregister "
    "holdingregisteraddress inputregisteraddress coiladdress discreteinputaddress",
    "end": "endaddress endregister lastregister endadresse",
    "name": "name pointname tag tagname parametername signalname registername variablename fieldname parameter "
    "variable signal point symbol label item datapoint measurement bezeichnung datenpunkt designation nom nombre "
    "nome naam nazwa nazev namn navn nimi parametre parametro parametr libelle grandeur grandezza messwert "
    "имя название наименование параметр 名称",
    "note": "description desc parameterdescription registerdescription note notes comment comments remark remarks "
    "meaning definition details beschreibung bemerkung kommentar descripcion descrizione descricao omschrijving "
    "beschrijving opis popis beskrivning beskrivelse commentaire remarque comentario observaciones uwagi описание",
    "type": "datatype type dataformat format valuetype fmt datentyp typ datenformat typededonnee typededonnees tipo "
    "tipodedato tipodedatos tipodedados tipodato tipodidato formato gegevenstype typdanych datatyp тип типданных "
    "typzmiennej формат 数据类型",
    "access": "access rw readwrite readwritesupported accesstype accessmode rorw permission permissions writable "
    "writeable readonly zugriff acces acceso accesso acesso toegang dostep pristup atkomst schreibbar "
    "lesenschreiben lectureecriture lecturaescritura letturascrittura odczytzapis доступ чтениезапись 读写",
    "words": "words wordcount numberofregisters noofregisters registercount numregisters regs size length len count "
    "quantity qty datalength bytes anzahl lange laenge grosse taille longueur mots longitud tamano lunghezza "
    "dimensione tamanho lengte aantal dlugosc rozmiar длина размер "
    "nbdemots nbmots parole liczbarejestrow количестворегистров 长度",
    "table": "table registertype regtype objecttype area memoryarea functioncode functioncodes fc modbusfunction "
    "readfunction registertyp funktionscode codefonction codigodefuncion codicefunzione functiecode",
    "min": "min minimum minvalue minimumvalue lowlimit lowerlimit low rangemin minimo minwert",
    "max": "max maximum maxvalue maximumvalue highlimit upperlimit high rangemax maximo massimo maxwert",
    "range": "range valuerange settingrange datarange validrange minmax rangeofvalues bereich wertebereich "
    "einstellbereich plage rango intervallo intervalo faixa bereik zakres rozsah zakreswartosci plagedevaleurs "
    "диапазон диапазонзначений",
    "step": "step increment stepsize schrittweite pas paso passo",
    "scale": "scale scalefactor scaling scalingfactor multiplier factor resolution faktor divisor divider gain "
    "decimals decimalplaces skalierung auflosung multiplikator teiler nachkommastellen echelle facteur "
    "multiplicateur diviseur escala multiplicador decimales scala fattore moltiplicatore decimali fator schaal "
    "skala mnoznik множитель коэффициент decimalpoint decimalpoints "
    "facteurdechelle factordeescala fattorediscala risoluzione skalowanie dzielnik масштаб делитель 倍率",
    "offset": "offset valueoffset",
    "unit": "unit units uom engineeringunit engineeringunits engunit engunits unitofmeasure einheit unite unites "
    "unidad unidades unita unitadimisura unidade eenheid jednostka jednotka enhet enhed yksikko единица едизм "
    "um jedn единицаизмерения единицыизмерения 单位",
    "default": "default defaultvalue factorydefault factorysetting initialvalue initial startvalue value "
    "standardwert werkseinstellung defaut valeurpardefaut pordefecto predefinito padrao standaard "
    "valorpordefecto wartoscdomyslna поумолчанию значениепоумолчанию",
    "values": "values enum enumeration enumerations options allowedvalues possiblevalues codes werte valeurs "
    "valores valori waarden",
    "states": "states",
    "bits": "bits bitnames",
    "bit": "bit bitnumber bitno bitposition",
    "word_order": "wordorder endianness",
    "byte_order": "byteorder bytereihenfolge",
    "unit_id": "slaveid slave unitid slaveaddress deviceid deviceaddress serverid station",
    "section": "section group category gruppe kategorie groupe categorie grupo gruppo categoria",
    "source": "source page",
    **{key: key.replace("_", "") for key in ("byte", "scale_by", "also_input", "wide", "changed_by_read", "range_by")},
    **{key: key for key in ("limits", "formula", "secret", "ranges", "command", "store", "banks", "unconfirmed")},
}
MEANINGS = tuple(_HEADINGS)
_KNOWN = {word: (meaning, rank) for meaning, words in _HEADINGS.items() for rank, word in enumerate(words.split())}
# A word that only hints at a meaning, which the cells must then bear out. The first that matches counts.
_HINTS = {
    "": r"\b(ip|mac|bacnet|canopen|profibus|profinet|dnp3?|knx|version|firmware|path|(hi|high|lo|low) byte)\b",
    "unit_id": r"\b(slave|unit|device|server|station) (id|addr\w*|no|number)\b",
    "end": r"^(end|to|last|bis)\b",
    "words": r"\b(size|length|count|(number|no|nr|num) of|(nombre|numero) d[ei]|anzahl|words)\b",
    "table": r"^(?!write ).*\b(funct?ion|funktion|fonction|funzione|funcion|func|fc|table|reg\w* type|modbus type)\b",
    "type": r"\b(type|datatype|format|datentyp|tipo|encoding)\b",
    "access": r"\b(access|r ?w|w r|writ\w+\b(?! addr)|settable|attribute?|mode|property|zugriff)\b",
    "name": r"(name|bezeichnung|designation)\b|\b(nom|nombre|nome|naam|nazwa|tag|title|content|field)\b",
    "note": r"\b(descri\w+|beschreibung|comments?|notes?|remarks?|information|explanation)\b",
    "register": r"(add?ress?e?|addr|adr)\b|\b(regist\w+|reg|start|from|direccion|indirizzo|hex|dec|modbus)\b",
    "scale": r"\b(scal\w+|factor|faktor|multipl\w+|divi[sd]\w+|gain|coeff\w*|ratio|transform|conver\w+|precision|sf)\b",
    "unit": r"\b(units?|einheit)$",
    "range": r"\b(range|scope)\b",
    "default": r"\bdefault\b",
    "min": r"^min\w*\b",
    "max": r"^max\w*\b",
}
_QUALIFIERS = re.compile(r"\b(hex|hexadecimal|dec|decimal|raw|eng|engineering|scaled|(0|1|zero|one) based|base [01])\b")
# What a heading may say about the way in which its cells are read, as patterns for its `words_of`.
ZERO_BASED, ONE_BASED = r"\b((0|zero) based|base 0|wire|pdu|protocol)\b", r"\b((1|one) based|base 1)\b"
DIVISOR, DECIMALS = r"divi|teiler|dzielnik|делитель", r"decimal|nachkomma|^dec$"
READ_ONLY = r"read ?only|\bro$"
RAW, ENGINEERING = r"\braw\b", r"\b(eng|engineering|scaled)\b"
_WAYS = {
    "register": (ZERO_BASED, ONE_BASED),
    "scale": (DIVISOR, DECIMALS),
    "access": (READ_ONLY,),
    "words": ("byte", r"\bbits?\b"),
    **dict.fromkeys(("min", "max", "step", "range", "default"), (RAW, ENGINEERING)),
}


@dataclass(frozen=True)
class Heading:
    """What a heading says about its column."""

    meaning: str
    rank: int
    is_hint: bool = False


@functools.lru_cache(maxsize=4096)
def read_heading(heading: str) -> Heading | None:
    """`Address (hex)`, `Raw min` and `Parameter / Description` are known by their core."""
    heading = heading[:200]
    unbracketed = re.sub(r"[(\[].*", "", heading, flags=re.DOTALL)
    forms = (heading, unbracketed, _QUALIFIERS.sub("", words_of(unbracketed)), heading.partition("/")[0])
    for form in forms:
        if known := _KNOWN.get(words_of(form).replace(" ", "")):
            return Heading(*known)
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unbracketed or heading))
    hinted = next((meaning for meaning, hint in _HINTS.items() if re.search(hint, words)), "")
    return Heading(hinted, 99, is_hint=True) if hinted and words.count(" ") < 5 else None


def names_write_functions(heading: str) -> bool:
    return bool(re.match(r"write (fc|func)", words_of(heading)))


def meaning_of(heading: str) -> str | None:
    """The meaning that a heading states outright."""
    known = read_heading(heading)
    return known.meaning if known and not known.is_hint else None


def disagreement(first: str, later: str) -> str:
    """A warning if a later table's column is put under a heading that has its cells read in another way, or ""."""
    meaning = said.meaning if (said := read_heading(later)) else ""

    def way(heading: str) -> list[bool]:
        words = words_of(heading)
        is_hex = meaning == "register" and heading_says_hex(words)
        return [is_hex, *(bool(re.search(pattern, words)) for pattern in _WAYS.get(meaning, ()))]

    if way(first) == way(later):
        return ""
    cause = f"the cells under {quote(later)} are read as if they stood under {quote(first)}, as in an earlier table"
    return f"{cause}; import this table by itself, with --extends and a profile of the others"
