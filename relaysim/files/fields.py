"""The field types from which the schemas of bench, profile and scenario files are built."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Annotated, Any, ClassVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator, WithJsonSchema, model_validator
from pydantic_core import PydanticCustomError

from relaysim.errors import quote, suggest
from relaysim.files.scalars import to_flag, to_integer, to_key, to_number

FORMAT_VERSION = 1


class Spec(BaseModel):
    """A mapping in a user's file. Keys match in any case, and an empty value counts as left out."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    # Set where an empty value means something, as `range:` does when it clears an inherited range.
    keeps_empty: ClassVar[bool] = False

    @classmethod
    def file_keys(cls) -> list[str]:
        return [field.alias or name for name, field in cls.model_fields.items()]

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        """The mapping that a plain value stands for, in a spec that allows one."""
        return value

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, value: object) -> object:
        value = cls.from_shorthand(value)
        if not isinstance(value, dict):
            return value
        tidy = {to_key(key): item for key, item in value.items()}
        if len(tidy) < len(value):
            distinct_keys(value)
        if not cls.keeps_empty and None in tidy.values():
            known = cls.file_keys()
            return {key: item for key, item in tidy.items() if item is not None or key not in known}
        return tidy


def distinct_keys(value: object) -> object:
    """Refuses a mapping with two keys that differ only in case, or in `-` for `_`."""
    if isinstance(value, dict):
        for key, count in Counter(map(to_key, value)).most_common(1):
            if count > 1:
                raise ValueError(f"duplicate key {quote(key)} in two spellings; remove one")
    return value


def parsed(parse: Callable[[Any], Any], *json_types: str) -> tuple[PlainValidator, WithJsonSchema]:
    """Annotations for a field that `parse` reads, and that editors should know as these JSON types."""
    return PlainValidator(parse), WithJsonSchema({"type": list(json_types)})


def choice(literal: object, aliases: Mapping[str, str] | None = None) -> BeforeValidator:
    """Accepts the words of a Literal type in any case, and the given other spellings."""
    words = [str(word) for word in get_args(literal)]
    spellings = {to_key(word): word for word in words} | dict(aliases or {})

    def pick(value: object) -> str:
        if (word := spellings.get(to_key(value))) is None:
            raise ValueError(f"{quote(value)} is not known; {suggest(str(value), words)}")
        return word

    return BeforeValidator(pick)


def to_text(value: object) -> str:
    if not isinstance(value, str | int | float):
        raise PydanticCustomError("string_type", "expected text")
    return str(value).strip()


def _to_scalar(value: object) -> object:
    if not isinstance(value, str | int | float):
        raise ValueError("expected one number, label or text; remove the brackets or add the value")
    return value


def _check_version(value: object) -> int:
    version = to_integer(value)
    if not 1 <= version <= FORMAT_VERSION:
        raise ValueError(f"this release reads format {FORMAT_VERSION}, not {version}; upgrade relaysim")
    return version


def as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


Integer = Annotated[int, BeforeValidator(to_integer)]
Number = Annotated[float, BeforeValidator(to_number)]
Flag = Annotated[bool, BeforeValidator(to_flag)]
Text = Annotated[str, BeforeValidator(to_text), WithJsonSchema({"type": ["string", "number"]})]
Scalar = Annotated[str | int | float, *parsed(_to_scalar, "string", "number", "boolean")]
FormatVersion = Annotated[int, BeforeValidator(_check_version)]
