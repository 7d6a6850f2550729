import json
import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "configs" / "profiles"


def test_the_example_profile_is_what_its_list_imports_to(cli, tmp_path):
    shutil.copy(EXAMPLES / "power-meter.csv", tmp_path)
    result = cli("import", "power-meter.csv", "-o", "power-meter.yaml", "--word-order", "high-first", cwd=tmp_path)
    assert (tmp_path / "power-meter.yaml").read_bytes() == (EXAMPLES / "power-meter.yaml").read_bytes()
    guide = (EXAMPLES.parents[1] / "docs" / "guides" / "import.md").read_text()
    shown = guide.partition("--word-order high-first\n")[2].partition("```")[0]
    assert sorted(shown.splitlines()) == sorted((result.stdout + result.stderr).splitlines())


def test_a_long_list_takes_one_screen_and_the_flags_give_every_row(cli, tmp_path):
    rows = "".join(f"{840 + number},Volts,uint16,0.1,V,see note {number}\n" for number in range(200))
    (tmp_path / "m.csv").write_text("Address,Name,Type,Scale,Unit,Range\n" + rows)
    command = ("import", "m.csv", "-o", "m.yaml", "--addressing", "0-based", "--force")
    short = cli(*command, cwd=tmp_path)
    assert len((short.stdout + short.stderr).splitlines()) < 15
    assert "volts: 52.4 V is 524, at wire address 840, function 03" in short.stdout
    assert "'see note 0' is not a range; write it as 0 to 100 (200 rows)" in short.stderr
    assert "m.csv:201: note: imported without its range: 'see note 199'" in cli(*command, "-v", cwd=tmp_path).stderr
    told = json.loads(cli(*command, "--json", cwd=tmp_path).stdout)
    assert told["columns"][0] == {"column": "Address", "meaning": "register"}
    assert [note["line"] for note in told["notes"] if note["level"] == "dropped"] == list(range(2, 202))
    assert (told["points"][-1]["line"], told["points"][-1]["address"]) == (201, 1039)


def test_a_terminal_is_asked_and_the_profile_records_the_answers(tmp_path):
    (tmp_path / "m.csv").write_text("Unit ID,Address,Name,Type\n1,5,a,Float\n2,5,b,Float\n")
    ours, theirs = pty.openpty()
    os.write(ours, b"sideways\n2\nlow-first\n2\n")
    try:
        command = [sys.executable, "-m", "relaysim", "import", "m.csv", "-o", "m.yaml"]
        subprocess.run(command, stdin=theirs, stdout=theirs, stderr=theirs, cwd=tmp_path, timeout=60, check=True)
    finally:
        os.close(ours)
        os.close(theirs)
    header, *_, point = (tmp_path / "m.yaml").read_text().splitlines()
    assert header.endswith("import m.csv -o m.yaml --rows 'Unit ID=2' --addressing 1-based --word-order low-first")
    assert point == "  b: {register: 40005, type: float}"


def test_one_run_names_every_flag_that_is_needed_and_the_next_writes(cli, tmp_path):
    (tmp_path / "m.csv").write_text("Nr;Name;Type\n1;Volts;Float\nx;Amps;U16\n")
    command = ("import", "m.csv", "-o", "m.yaml", "--column", "Nr=register")
    asked = cli(*command, cwd=tmp_path)
    assert (asked.returncode, asked.stdout) == (1, "")
    assert "--addressing" in asked.stderr
    assert "--word-order" in asked.stderr
    questions = json.loads(cli(*command, "--json", cwd=tmp_path).stdout)["questions"]
    assert [question["flag"] for question in questions] == ["--addressing", "--word-order"]
    done = cli(*command, "--addressing", "1-based", "--word-order", "LOW-FIRST", cwd=tmp_path)
    assert "1 point, 1 row skipped" in done.stdout
    assert "m.csv:3: note: skipped: 'x' is not a register" in done.stderr
    [point] = json.loads(cli("map", "m.yaml", "--json", cwd=tmp_path).stdout)
    assert (point["register"], point["word_order"]) == ("40001", "low-first")


def test_nothing_is_overwritten_unasked_and_never_the_list(cli, tmp_path):
    source, output = tmp_path / "m.csv", tmp_path / "m.yaml"
    source.write_text("Register\n40001\n")
    output.write_text("mine")
    assert "--force" in cli("import", source, "-o", output).stderr
    assert "the list itself" in cli("import", source, "-o", source, "--force").stderr
    assert (output.read_text(), source.read_text()) == ("mine", "Register\n40001\n")
    assert cli("import", source, "-o", output, "--force").returncode == 0
    assert "register_40001" in output.read_text()


def test_a_source_with_no_access_column_gets_advice_that_can_be_followed(cli, tmp_path):
    (tmp_path / "home.yaml").write_text("modbus: [{name: hub, sensors: [{name: Level, address: 1}]}]")
    assert "`access: r` in the profile" in cli("import", "home.yaml", "-o", "out.yaml", cwd=tmp_path).stderr
