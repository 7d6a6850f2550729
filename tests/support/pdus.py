from tests.support.masters import RawLine


class PduLine(RawLine):
    """Exchanges PDUs, as hex, with a unit over Modbus TCP."""

    def ask(self, request, unit=1):
        """The reply in upper-case hex without spaces, or None if there is none."""
        pdu = bytes.fromhex(request)
        self.send(b"\0\1\0\0" + (len(pdu) + 1).to_bytes(2) + bytes([unit]) + pdu)
        header = self.receive(7, 0.5 if unit == 0 or pdu[0] == 8 else 5)
        return self.receive(header[5] - 1).hex().upper() if header else None


def squeezed(spaced):
    return spaced.replace(" ", "")
