"""Small profiles and bench files for tests, and ways to ask a running `Bench`."""

import textwrap

from tests.support.daemons import wait_for


def write(path, text):
    path.write_text(textwrap.dedent(text).lstrip("\n"))
    return path


def meter_profile(folder, rules="{}"):
    """A device with one of each common kind of point."""
    return write(
        folder / "meter.yaml",
        f"""
        name: meter
        rules: {rules}
        points:
          volts: {{register: 40001, access: r, scale: 0.1, unit: V, default: 230}}
          power: {{register: 40002, type: float, access: r, unit: kW, default: 12.5}}
          limit: {{register: 40004, type: float, range: [1, 500], unit: kW, default: 100}}
          mode: {{register: 40006, values: {{0: off, 1: on, 2: auto}}, default: auto}}
          alarms: {{register: 40007, type: bits16, access: r, bits: {{0: over, 3: under}}}}
          tag: {{register: 40008, type: string(8), default: pump}}
          total: {{register: 40012, type: uint32, default: 95800}}
          trim: {{register: 40014, type: int16, range: [-50, 50]}}
          go: {{register: 40015, command: true}}
        """,
    )


def call(bench, command, *arguments):
    """What the API's route of that name gives, from a `Bench`."""
    return bench._call(getattr(bench._commands, command)(*arguments))


def is_unanswered(bench, line, frame):
    """Sends the frame, and listens only once the first port has counted it, however late that is."""

    def handled():
        port = bench.status()["ports"][0]
        return port["queries"] + sum(port["dropped"].values())

    before = handled()
    line.send(frame)
    wait_for(lambda: handled() > before)
    return not line.receive(timeout=0.1)
