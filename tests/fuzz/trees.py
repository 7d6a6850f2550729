"""Changes to parsed files, and to their bytes, that keep most of the structure."""

_ODD_NUMBERS = (
    0,
    -1,
    1,
    2,
    7,
    0.5,
    0.001,
    255,
    65535,
    65536,
    2**31,
    2**64,
    1e-29,
    1e29,
    10**299,
    1e308,
    -1e308,
    1e-320,
)
_ODD_TYPES = ("float", "double", "int8", "int64", "char", "bit", "tp", "string(2000)", "block(1)")
ODD_SCALARS = (
    *_ODD_NUMBERS,
    *_ODD_TYPES,
    *(None, True, "", " ", "x", "x" * 300, "\0", "\ud800", "\x1b[2J", "\u0661", "\u00b2", "\u0130", "{n}", "a{n}b{n}"),
    *("{0}%s", "nan", "inf", "1e999", "0x", "0xFFFF", "1,5", "1,000", "9" * 5000, "n/a", "a.b", "a@1", ".", "~no/x"),
    *("40001", "465536", "00001", "30001-30000", "40001-465536"),
)
_MARKS = (b"\n", b"\r", b"\t", b"\0", b"\xff", b"\xef\xbb\xbf", b'"', b"'", b",", b";", b": ", b"- ", b"[", b"{", b"#")
_YAML_MARKS = (
    b"&a ",
    b"*a ",
    b"<<: *a\n",
    b"? ",
    b"!!binary ",
    b"!x ",
    b"---\n",
    b"|\n",
    b"[" * 2000,
    b'"\\U99999999"',
)


def plain(node):
    if isinstance(node, dict):
        return {key: plain(value) for key, value in node.items()}
    return [plain(item) for item in node] if isinstance(node, list) else node


def slots(node):
    """Each container below `node` with each of its keys."""
    keys = list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    return [slot for key in keys for slot in [(node, key), *slots(node[key])]]


def mutate_tree(dice, tree, words=()):
    """`words` are the schema's keys, so that those which the sample lacks are tried too."""
    for _ in range(dice.choice([1, 1, 1, 1, 2, 3])):
        if not (places := slots(tree)):
            break
        (container, key), (donor, donor_key) = dice.choice(places), dice.choice(places)
        odd, roll = dice.choice(ODD_SCALARS), dice.random()
        value = dice.choice(
            [odd] * 5 + [plain(donor[donor_key])] * 2 + [[], {}, [odd], [odd, dice.choice(ODD_SCALARS)]]
        )
        if str(container[key])[:1].isdigit() and dice.random() < 0.7:
            container[key] = dice.choice(_ODD_NUMBERS)
        elif key == "type":
            container[key] = dice.choice(_ODD_TYPES)
        elif roll < 0.2:
            del container[key]
        elif roll < 0.65:
            container[key] = value
        elif isinstance(container, list):
            container.append(plain(container[key]) if roll < 0.85 else value)
        elif roll < 0.75:
            container[str(odd)] = container.pop(key)
        else:
            container[dice.choice([str(donor_key), *words])] = dice.choice([value, dice.choice(_ODD_NUMBERS)])
    return tree


def mutate_bytes(dice, data):
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(data) + 1)
        insert = dice.choice(
            [b"", dice.randbytes(1), dice.choice(_MARKS), dice.choice(_YAML_MARKS), data[at : at + 40]]
        )
        data = data[:at] + insert + data[at + dice.choice([0, 0, 1, 5, 40, len(data)]) :]
    return data
