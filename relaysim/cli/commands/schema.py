import ast
import inspect
import itertools
from typing import Any

import click
from pydantic.json_schema import models_json_schema

from relaysim.bench.config.schema import PLANT_SECTION, VALUE_OR_SIGNAL, BenchSpec
from relaysim.bench.stimulus.signals import SignalSpec
from relaysim.cli.output import print_json
from relaysim.files.fields import Spec
from relaysim.plant.schema import PlantSpec
from relaysim.profile.schema import ProfileSpec
from relaysim.scenario.schema import ScenarioSpec

_KINDS: dict[str, type[Spec]] = {"bench": BenchSpec, "profile": ProfileSpec, "scenario": ScenarioSpec}
_OTHER_VALUES = [{"type": "object", "required": [key]} for key in ("raw", "formula")]
# pydantic leaves a limit under its own name when a validator comes before it.
_LIMITS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


@click.command("schema")
@click.argument("kind", metavar="[KIND]", type=click.Choice(list(_KINDS), case_sensitive=False), required=False)
def command(kind: str | None) -> None:
    """Print the JSON Schema of the files, for an editor. KIND is bench, profile or scenario; by default all."""
    specs = [_KINDS[kind]] if kind else list(_KINDS.values())
    needed: list[type[Spec]] = [*specs, SignalSpec, *[PlantSpec] * (BenchSpec in specs)]
    references, schema = models_json_schema([(spec, "validation") for spec in needed])
    _describe_keys(Spec, schema["$defs"])
    roots = [references[spec, "validation"] for spec in specs]
    top = schema["$defs"].pop(specs[0].__name__) if kind else {"anyOf": roots}
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": f"relaysim {kind or 'file'}"}
    print_json(_standard(head | top | head | schema, references[SignalSpec, "validation"]))


def _describe_keys(spec: type[Spec], definitions: dict[str, Any]) -> None:
    """Give each key the docstring under its field. pydantic can do so too, but would slow every start."""
    if properties := definitions.get(spec.__name__, {}).get("properties"):
        for owner in (owner for owner in reversed(spec.__mro__) if issubclass(owner, Spec)):
            (definition,) = ast.parse(inspect.getsource(owner)).body
            for pair in itertools.pairwise(getattr(definition, "body", ())):
                match pair:
                    case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                        key = spec.model_fields[name].alias or name
                        properties[key]["description"] = inspect.cleandoc(text)
    for subclass in spec.__subclasses__():
        _describe_keys(subclass, definitions)


def _standard(node: Any, signal: dict[str, Any]) -> Any:
    if isinstance(node, list):
        return [_standard(item, signal) for item in node]
    if not isinstance(node, dict):
        return node
    result = {_LIMITS.get(key, key): _standard(value, signal) for key, value in node.items()}
    if result.get("$comment") == VALUE_OR_SIGNAL:
        del result["$comment"]
        result["anyOf"] = [{"type": ["string", "number", "boolean"]}, signal, *_OTHER_VALUES]
    if result.get("$comment") == PLANT_SECTION:
        del result["$comment"]
        result["anyOf"] = [{"$ref": f"#/$defs/{PlantSpec.__name__}"}, {"type": "null"}]
    return result
