"""Functions 17 and 43/14: who the device says it is."""

from relaysim.modbus.pdu import MAX_PDU, Code, Refusal
from relaysim.profile.model import Profile

_RUNNING = b"\xff"
_BASIC, _REGULAR, _ONE_OBJECT = 1, 2, 4
_LAST_BASIC_OBJECT = 2
_HAS_SINGLE_ACCESS = 0x80


def _encode(text: str) -> bytes:
    return text.encode("ascii", "replace")[:240]


def report_server_id(profile: Profile) -> bytes:
    who = profile.identity
    text = _encode(who.server_id or profile.name)
    if who.server_id_hex:
        body = who.server_id_hex
    elif who.server_id_byte is None:
        body = text + _RUNNING
    else:
        body = bytes((who.server_id_byte,)) + _RUNNING + text
    return bytes((17, len(body))) + body


def read_identification(profile: Profile, pdu: bytes) -> bytes:
    if pdu[1:2] != b"\x0e":
        raise Refusal(Code.ILLEGAL_FUNCTION, "unsupported-function", "function 43 has only MEI type 14 here")
    if len(pdu) != 4 or not _BASIC <= pdu[2] <= _ONE_OBJECT:
        raise Refusal(Code.ILLEGAL_VALUE, "malformed", "function 43/14 takes an access code 1 to 4 and an object")
    access, first = pdu[2:]
    who = profile.identity
    texts = [who.vendor_name or "relaysim", who.product_code or profile.name, who.revision or "1"]
    texts += [text or "" for text in (who.vendor_url, who.product_name, who.model_name, who.application_name)]
    objects = {number: _encode(text) for number, text in enumerate(texts) if text}
    level = _REGULAR if max(objects) > _LAST_BASIC_OBJECT else _BASIC
    if access == _ONE_OBJECT:
        if first not in objects:
            raise Refusal(Code.ILLEGAL_ADDRESS, "unassigned", f"there is no identification object {first}")
        # Said only here, so that a stream's reply is the one in the standard's example.
        wanted, level = [first], level | _HAS_SINGLE_ACCESS
    else:
        stream = [number for number in objects if access != _BASIC or number <= _LAST_BASIC_OBJECT]
        wanted = stream[stream.index(first) :] if first in stream else stream
    body, sent = b"", 0
    for number in wanted:
        entry = bytes((number, len(objects[number]))) + objects[number]
        if 7 + len(body) + len(entry) > MAX_PDU:
            break
        body, sent = body + entry, sent + 1
    more = (0xFF, wanted[sent]) if sent < len(wanted) else (0, 0)
    return bytes((43, 14, access, level, *more, sent)) + body
