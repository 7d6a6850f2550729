"""The troubleshooting page shows what really happens."""

import pytest

from relaysim import RelaysimError
from tests.support.daemons import ROOT, needs, wait_for
from tests.support.masters import RawLine, rtu
from tests.support.walkthroughs import blocks, play

PAGE = ROOT / "docs/getting-started/troubleshooting.md"


@needs("mbpoll")
def test_the_commands_and_their_log_lines(daemon):
    running = daemon()
    logged = [block.strip() for block in blocks(PAGE, "text")]
    frames = [rtu("09 03 25FD 0002"), b":010325FD0002D8\r\n", bytes.fromhex("01 03 25FD 0002 F75E")]
    with RawLine(running.output.split()[0]) as line:
        for frame, text in zip(frames, logged, strict=False):
            line.send(frame)
            running.wait_for_log(text)
    play("".join(blocks(PAGE, "console")), running)
    for text in logged:
        running.wait_for_log(f" {text}  [")


def test_the_messages_of_a_port_that_will_not_open(relaysim_bench, caplog, tmp_path):
    first = relaysim_bench("xbl-c41a", tcp=True)
    (tmp_path / "file").touch()
    for port, text in [
        ({"tcp": first.address[1]}, "another program has that port"),
        ({"pty": first.port}, "belongs to a running relaysim"),
        ({"serial": str(tmp_path / "file")}, "is not a serial port"),
    ]:
        assert f"`{text}`" in PAGE.read_text()
        with pytest.raises(RelaysimError, match=text):
            relaysim_bench("xbl-c41a", **port)
    assert relaysim_bench("xbl-c41a", serial=str(tmp_path / "absent")).status()["ports"][0]["state"] == "waiting"
    wait_for(lambda: "is not there" in caplog.text)
