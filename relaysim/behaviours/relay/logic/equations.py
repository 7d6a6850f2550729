"""Logic equations as relay manuals write them: `*` is AND and binds before `+`, which is OR; `/` is NOT."""

from collections.abc import Mapping

from relaysim.errors import quote, suggest

# The OR of its terms. A term is two masks over the variables: those that must be true, and those that must be false.
Equation = tuple[tuple[int, int], ...]


def parse_equation(text: str, masks: Mapping[str, int]) -> Equation:
    """`masks` gives each variable's bit by its name in capitals. Empty text is false. Raises ValueError."""
    terms = []
    for term in text.upper().split("+") if text.strip() else ():
        true = false = 0
        possible = True
        for factor in map(str.strip, term.split("*")):
            negated, name = factor.startswith("/"), factor.removeprefix("/").strip()
            if name in ("0", "1"):
                possible &= negated == (name == "0")
            elif name not in masks:
                raise ValueError(_complaint(text, name, masks))
            elif negated:
                false |= masks[name]
            else:
                true |= masks[name]
        if possible:
            terms.append((true, false))
    return tuple(terms)


def is_true(equation: Equation, state: int) -> bool:
    return any(state & true == true and not state & false for true, false in equation)


def _complaint(text: str, name: str, masks: Mapping[str, int]) -> str:
    if not name.isalnum():
        fix = "join variables with * (and), + (or) and / (not), without brackets, as in VO11+IN1*/43"
        return f"{quote(text)} is not a logic equation; {fix}"
    fix = suggest(name, map(str.lower, masks), "-")
    near = fix.removeprefix("did you mean ")
    fix = f"choose from {', '.join(masks)}" if near == fix else f"did you mean {near.upper().replace(' OR ', ' or ')}"
    return f"there is no logic variable {quote(name)}; {fix}"
