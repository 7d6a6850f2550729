import pytest
from hypothesis import given
from hypothesis import strategies as st

from relaysim.errors import InputError
from relaysim.files.scalars import to_flag, to_number
from relaysim.files.yaml_tree import parse_yaml


def parse(text):
    problems = []
    return parse_yaml(text, "f.yaml", problems), [str(problem) for problem in problems]


@pytest.mark.parametrize("written", ["on", "off", "no", "010", "1e3", "12:30", "1.10", "2024-01-02", "0x1F", ".inf"])
def test_yaml_1_1_reads_no_meaning_into_a_scalar(written):
    assert parse(f"{written}: {written}") == ({written: written}, [])


@pytest.mark.parametrize(
    ("written", "number"),
    [("010", 10), ("1e3", 1000), ("0x1F", 31), ("0b101", 5), ("0,5", 0.5), (" -2.5 ", -2.5), ("\u22123", -3)],
)
def test_numbers_are_read_as_an_engineer_means_them(written, number):
    assert to_number(written) == number


@pytest.mark.parametrize("written", ["12:30", "1,000", "nan", "inf", "1e999", "1_000", "", "9" * 5000, "٣"])
def test_what_is_no_clear_number_is_refused(written):
    with pytest.raises(ValueError, match="number|could mean"):  # noqa: RUF043
        to_number(written)


def test_truth_values_come_in_any_case():
    assert [to_flag(word) for word in ("ON", "Yes", "true", "1", "off", "NO", "False", "0")] == [True] * 4 + [False] * 4


def test_a_duplicate_key_names_both_lines():
    _, problems = parse("a: 1\nb: {c: 1, c: 2}\na: 2\n")
    assert problems == [
        "f.yaml:2: duplicate key 'c', first on line 2; remove or rename one",
        "f.yaml:3: duplicate key 'a', first on line 1; remove or rename one",
    ]


def test_a_merge_key_fills_in_what_is_not_stated():
    data, _ = parse("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}")
    assert data["b"] == {"x": "1", "y": "3"}


def _doubling_aliases():
    return "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 28))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (_doubling_aliases(), "more than 1,000,000 values"),
        ("a: &a " + "x" * 640_000 + "\nb: [" + "*a, " * 200 + "]", "more than 1,000,000 values"),
        ("a: " + "[" * 100_000, "nested more than 32"),
        ("```yaml\na: 1\n```", "remove the lines of ```"),
        ("a: &a [*a]", "no finished anchor"),
        ("a: !!python/object/apply:os.getcwd []", "tag .* is not allowed"),
        ("a: 1\n---\nb: 2", ":3: a second document"),
        ("a:\n\tb: 1", ":2: .* indent with spaces"),
        ("a: [1,\nb: 2\nc: 3", "from line 1 on"),
        ("a: 1\nb: \x07", ":2: a control character"),
    ],
    ids=lambda value: value[:20],
)
def test_limits_and_broken_syntax_are_refused_with_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@given(st.text(alphabet="ab1:-[]{},&*!?|>%#'\"\\ \n\t<é\x85", max_size=30))
def test_any_text_gives_data_or_an_error_with_a_line(text):
    try:
        data, _ = parse(text)
    except InputError as error:
        assert all(problem.place.line >= 1 for problem in error.problems)
    else:
        assert data is None or isinstance(data, str | list | dict)
