"""Describes the public surface as facts about subjects, and compares them with those of the release."""

import inspect
import io
import json
import re
import shlex
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from importlib.metadata import entry_points
from pathlib import Path
from unittest.mock import patch

import pytest

import relaysim
import relaysim.behaviours
from tests.support.daemons import output_of

FROZEN = Path(__file__).with_name("frozen")
DEVICES = ("be1-851", "decs-250", "dgc-2020", "xbl-c41a")


def frozen(name):
    lines = (line.partition(":") for line in (FROZEN / name).read_text(encoding="utf-8").splitlines())
    return {subject: shlex.split(facts) for subject, _, facts in lines}


def lost(name, present):
    """The facts in a frozen file that are no longer true. New facts are allowed."""
    released = frozen(name)
    assert released, f"{name} is empty"
    missing = {subject: [f for f in facts if f not in present.get(subject, ())] for subject, facts in released.items()}
    return {subject: facts for subject, facts in missing.items() if facts}


def in_parallel(action, items):
    """A command spends most of its time starting, so independent ones run side by side."""
    with ThreadPoolExecutor(4) as pool:
        return dict(zip(items, pool.map(action, items), strict=True))


def command_facts(command):
    """From --help: each flag, with `=` if it takes a value, its choices, and the arguments by position."""
    text = _help_of(command)
    facts = []
    usage = text.partition("\n\n")[0].partition("[OPTIONS]")[2].split()
    for position, argument in enumerate(usage, 1):
        facts.append(f"argument{position}")
        facts += [f"argument{position}:optional"] * argument.startswith("[")
        facts += [f"argument{position}:repeats"] * ("..." in argument)
    for flags, value in re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)(?: (\S+))?", text, re.M):
        for flag in flags.split(", "):
            facts.append(flag + "=" * bool(value))
            if re.fullmatch(r"\[[\w|-]+\]", value):
                facts += [f"{flag}={choice}" for choice in value[1:-1].split("|")]
    return facts


def _help_of(command):
    """Calls the installed command's entry point, which is much faster than a process for each command."""
    main = entry_points(group="console_scripts")["relaysim"].load()
    with patch("sys.argv", [*command.split(), "--help"]), redirect_stdout(io.StringIO()) as output:
        with pytest.raises(SystemExit) as stopped:
            main()
        assert stopped.value.code == 0, command
        return output.getvalue()


def file_key_facts():
    """From `relaysim schema`: the keys and the fixed words at each place in a file."""
    facts = defaultdict(list)

    def walk(node, place, definitions):
        if not isinstance(node, dict):
            return
        if "$ref" in node:
            walk(definitions[node["$ref"].rpartition("/")[2]], place, definitions)
        for option in (*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ())):
            walk(option, place, definitions)
        facts[place] += [f"={word}" for word in node.get("enum", [node["const"]] if "const" in node else [])]
        for key, child in node.get("properties", {}).items():
            facts[place] += [key] + [f"{key}?"] * (key not in node.get("required", ()))
            walk(child, f"{place}.{key}", definitions)
        walk(node.get("items"), place, definitions)
        walk(node.get("additionalProperties"), f"{place}.*", definitions)

    for kind, text in in_parallel(lambda kind: output_of("schema", kind), ("bench", "profile", "scenario")).items():
        schema = json.loads(text)
        walk(schema, kind, schema["$defs"])
    return facts


def point_facts(profile):
    facts = {}
    for point in json.loads(output_of("map", profile, "--json")):
        labels = point["states"] | point["values"]
        facts[point["name"]] = [
            point["register"] or "point",
            *(f"b{index}={name}" for index, name in point["bits"].items()),
            *(f"{code}={label}" for code, label in labels.items()),
        ]
    return facts


def field_facts(subject, value, facts):
    """Adds the fields of a JSON value to `facts`. The items of a list count as one subject."""
    if isinstance(value, list):
        for item in value:
            field_facts(f"{subject}[]", item, facts)
    elif isinstance(value, dict):
        facts.setdefault(subject, []).extend(value)
        for key, item in value.items():
            field_facts(f"{subject} .{key}", item, facts)


def python_facts():
    facts = {
        module.__name__: [name for name in module.__all__ if hasattr(module, name)]
        for module in (relaysim, relaysim.behaviours)
    }
    facts["Code"] = [f"{code.name}={code.value}" for code in relaysim.behaviours.Code]
    facts["Refusal"] = _parameter_facts(relaysim.behaviours.Refusal.__init__)
    facts["Bench"] = [name for name in dir(relaysim.Bench) if not name.startswith("_")]
    for name in ("__init__", *facts["Bench"]):
        if inspect.isfunction(method := getattr(relaysim.Bench, name)):
            facts[f"Bench.{name}"] = _parameter_facts(method)
    return facts


def _parameter_facts(method):
    parameters = list(inspect.signature(method).parameters.values())[1:]
    facts = []
    for position, parameter in enumerate(parameters, 1):
        if parameter.kind is parameter.VAR_POSITIONAL:
            facts.append("*")
        elif parameter.kind is parameter.VAR_KEYWORD:
            facts.append("**")
        elif parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            facts.append(f"{position}:{parameter.name}")
        if parameter.default is not parameter.empty:
            facts.append(f"{parameter.name}={parameter.default!r}")
    return facts
