"""A file that is given to the wrong command is named for what it is."""

import pytest

from tests.support.benches import write

FILES = {
    "bench": ("ports: [{tcp: 0, devices: [{name: plc, profile: xbl-c41a, unit: 1}]}]", "`relaysim run FILE`"),
    "profile": ("name: meter\npoints: {volts: {register: 40001}}", "`relaysim run --profile FILE"),
    "scenario": ("name: pause\nsteps: [{sleep: 1}]", "`relaysim play FILE`"),
    "snapshot": ("devices: {plc: {profile: xbl-c41a}}", "`relaysim snapshot load FILE`"),
}


@pytest.mark.parametrize(
    ("command", "expected", "given"),
    [
        ("run", "bench", "profile"),
        ("run", "bench", "scenario"),
        ("run --tcp 0 --profile", "profile", "bench"),
        ("map", "profile", "snapshot"),
        ("compare --serial none --unit 1", "profile", "bench"),
        ("clone --serial none --unit 1 -o out.yaml --extends", "profile", "bench"),
        ("import list.csv -o out.yaml --extends", "profile", "bench"),
        ("play", "scenario", "bench"),
        ("snapshot load", "snapshot", "bench"),
    ],
)
def test_a_file_of_another_kind_is_sent_to_its_own_command(cli, daemon, tmp_path, command, expected, given):
    if expected == "snapshot":
        daemon("--profile", "xbl-c41a", "--tcp", 0)
    text, use = FILES[given]
    write(tmp_path / "file.yaml", text)
    result = cli(*command.split(), "file.yaml", cwd=tmp_path)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 1
    assert line.startswith(f"file.yaml: this is a {given} file, and not a {expected} file; ")
    assert use in line


@pytest.mark.parametrize(
    ("command", "text", "advice"),
    [
        ("map", "ports: {volts: {register: 40001}}", "did you mean points?"),
        ("run", "points: [{tcp: 0, devices: []}]", "did you mean ports?"),
        ("check", "devices: [{profile: decs-250, unit: 2}]", "the key 'ports' is missing"),
        ("check", "devices: plc\nsteps: [sleep: 1]", "did you mean device?"),
        ("play", "name: pause", "the key 'steps' is missing"),
    ],
)
def test_a_mistyped_or_missing_key_does_not_make_a_file_another_kind(cli, tmp_path, command, text, advice):
    assert advice in cli(command, write(tmp_path / "file.yaml", text)).stderr


@pytest.mark.parametrize(
    ("command", "name", "use"),
    [
        ("run", "list.csv", "import"),
        ("run --tcp 0 --profile", "list.csv", "import"),
        ("check", "list.XLSX", "import"),
        ("map", "manual.pdf", "import"),
        ("check", "site.pcapng", "clone"),
        ("compare --serial none --unit 1", "site.pcap", "clone"),
        ("import -o out.yaml", "site.pcap", "clone"),
    ],
)
def test_what_a_profile_is_made_from_is_sent_to_the_command_that_makes_it(cli, tmp_path, command, name, use):
    (tmp_path / name).write_bytes(
        b"Register,Name\n40001,Volts\n" if name.endswith(".csv") else bytes(range(256)) + bytes(8)
    )
    result = cli(*command.split(), name, cwd=tmp_path)
    (line,) = result.stderr.splitlines()
    assert (result.returncode, line.endswith(f"`relaysim {use} FILE -o PROFILE.yaml`")) == (1, True), line
