from tests.support.masters import RawLine, mbap


class PduLine(RawLine):
    """Exchanges PDUs, as hex, with unit 1 over Modbus TCP."""

    def ask(self, request):
        """The reply in upper-case hex without spaces."""
        header = self.exchange(mbap(bytes.fromhex(request)), 7)
        assert header, f"no reply to {request}"
        return self.receive(header[5] - 1).hex().upper()


def squeezed(spaced):
    return spaced.replace(" ", "")
