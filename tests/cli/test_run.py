"""The installed command, polled by three masters that we did not write."""

import re
import shlex
import shutil
import subprocess
import sys

import minimalmodbus
import pytest

from tests.support.benches import meter_profile
from tests.support.daemons import ROOT, needs
from tests.support.masters import Master


def demo_port(running):
    return running.output.split()[0]


def test_version(cli):
    assert re.fullmatch(r"relaysim \d+\.\d+\.\d+\n", cli("--version").stdout)


def test_the_demo_has_all_four_devices(daemon):
    running = daemon()
    assert re.findall(r"unit (\d)  (\S+)", running.output) == [
        ("1", "be1-851"),
        ("2", "decs-250"),
        ("3", "dgc-2020"),
        ("4", "xbl-c41a"),
    ]
    for unit, register, expected in ((1, 47388, ord("C")), (2, 47573, 2), (3, 40500, 2020), (4, 40001, 0)):
        with Master(demo_port(running), unit) as master:
            assert master.read(register) == [expected]


def test_a_second_demo_finds_its_own_port_and_page(daemon):
    first, second = daemon(), daemon()
    assert demo_port(first) != demo_port(second)
    assert len({re.search(r"Page: (http://127\.0\.0\.1:\d+/)", each.output)[1] for each in (first, second)}) == 2


@needs("mbpoll")
@pytest.mark.parametrize("flags", [(), ("--tcp", "0")])
def test_the_printed_mbpoll_lines_work(daemon, flags):
    lines = re.findall(r"mbpoll .*", daemon(*flags).output)
    results = [subprocess.run(shlex.split(line), capture_output=True, text=True) for line in lines]
    assert [result.returncode for result in results] == [0] * 4
    assert all(float(re.search(r"\[\d+\]:\s+(\S+)", result.stdout)[1]) > 1 for result in results[:3])


@needs("mbpoll")
def test_mbpoll_writes_reads_and_is_refused_with_its_default_parity(daemon):
    port = demo_port(daemon())

    def mbpoll(options, *values):
        command = ["mbpoll", "-m", "rtu", "-b", "9600", "-1", *options.split(), port, *values]
        result = subprocess.run(command, capture_output=True, text=True)
        return " ".join((result.stdout + result.stderr).split())

    assert "Written 1" in mbpoll("-a 1 -r 305 -t 4:float", "2.5")
    assert "[305]: 0x0000 [306]: 0x4020" in mbpoll("-a 1 -r 305 -c 2 -t 4:hex")
    assert "Illegal data value" in mbpoll("-a 1 -r 305 -t 4:float", "17")
    assert "Illegal data address" in mbpoll("-a 3 -r 31", "5")
    assert "Illegal function" in mbpoll("-a 2 -r 1 -t 3")


@pytest.mark.parametrize("framing", ["rtu", "ascii"])
def test_minimalmodbus(daemon, tmp_path, framing):
    daemon("--profile", "be1-851", "--unit", 17, "--pty", tmp_path / "port", "--framing", framing, "--baud", 19200)
    relay = minimalmodbus.Instrument(str(tmp_path / "port"), 17, framing, close_port_after_each_call=True)
    relay.serial.timeout = 0.5
    relay.write_float(304, 2.5, byteorder=minimalmodbus.BYTEORDER_LITTLE_SWAP)
    assert relay.read_registers(304, 2) == [0x0000, 0x4020]
    assert relay.read_register(980) == 17
    with pytest.raises(minimalmodbus.IllegalRequestError, match="illegal data address"):
        relay.write_register(7387, 79)


def test_pymodbus_in_ascii_with_a_profile_file(daemon, tmp_path):
    meter_profile(tmp_path)
    daemon("--profile", "meter.yaml", "--unit", 9, "--pty", "port", "--framing", "ASCII", cwd=tmp_path)
    with Master(tmp_path / "port", 9, framing="ascii") as master:
        assert master.read(40001, 3) == [2300, 0x4148, 0x0000]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("--profile be1851 --pty p", "did you mean be1-851?"),
        ("--profile be1-851", "--pty LINK"),
        ("--profile be1-851 --pty p --unit 248", "247 or less"),
        ("--profile be1-851 --pty p --unit 0", "1 or more"),
        ("--profile be1-851 --pty p --serial q", "give one"),
        ("--profile be1-851 --pty p --parity mark", "none, even, odd"),
        ("--profile be1-851 --pty p --baud fast", "not a number"),
        ("--profile be1-851 --pty p --framing mbap", "mbap is for `tcp`"),
        ("--profile be1-851 --pty /proc/none/p", "a folder that this user can write"),
        ("--tcp 70000", "[HOST:]PORT"),
        ("--tcp 0 --time-scale 0", "more than 0"),
        ("--tcp 0 --state-dir /proc/none", "a folder that this user can write"),
        ("bench.yaml --baud 9600", "put it in the file"),
        ("bench.yaml", "no such file"),
        ("be1-851", "--profile be1-851"),
        ("be1-851 --tcp 0", "--profile be1-851"),
        ("meter.yaml --tcp 0", "--profile before meter.yaml"),
    ],
)
def test_a_mistake_gets_its_fix(cli, tmp_path, arguments, advice):
    result = cli("run", *arguments.split(), cwd=tmp_path)
    assert result.returncode != 0
    assert advice in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_mistyped_command_gets_a_suggestion(cli):
    assert "did you mean status?" in cli("staus").stderr


@pytest.mark.long
def test_a_wheel_runs_outside_the_checkout(tmp_path, runtime_dir):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "relaysim", source / "relaysim", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, source], check=True)
    shutil.rmtree(source)
    script = """
import pathlib, relaysim
assert "site" in pathlib.Path(relaysim.__file__).parts
assert (pathlib.Path(relaysim.__file__).parent / "control/page/static/index.html").exists()
with relaysim.Bench("be1-851", "decs-250", "dgc-2020", "xbl-c41a") as bench:
    print(bench.get("dgc-2020", "40500"))
"""
    result = subprocess.run([sys.executable, "-c", script], cwd=site, capture_output=True, text=True)
    assert result.stdout == "2020\n", result.stderr
