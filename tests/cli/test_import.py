import json
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "configs" / "profiles"


def test_the_example_profile_is_what_its_list_imports_to(cli, tmp_path):
    output = tmp_path / "power-meter.yaml"
    result = cli("import", EXAMPLES / "power-meter.csv", "-o", output, "--word-order", "high-first")
    assert result.returncode == 0
    assert "16 points, 0 rows skipped" in result.stdout
    assert output.read_bytes() == (EXAMPLES / "power-meter.yaml").read_bytes()


def test_one_run_names_every_flag_that_is_needed_and_the_next_writes(cli, tmp_path):
    (tmp_path / "m.csv").write_text("Nr;Name;Type\n1;Volts;Float\nx;Amps;U16\n")
    command = ("import", "m.csv", "-o", "m.yaml", "--column", "Nr=register")
    asked = cli(*command, cwd=tmp_path)
    assert (asked.returncode, asked.stdout) == (1, "")
    assert "--addressing" in asked.stderr
    assert "--word-order" in asked.stderr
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
