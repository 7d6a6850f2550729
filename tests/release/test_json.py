"""The release's API routes and `--json` output, with their request and response fields."""

import contextlib
import http.client
import json
import socket
import subprocess

import pytest

from tests.release.surface import field_facts, in_parallel, lost
from tests.support.daemons import RELAYSIM
from tests.support.masters import Master, refusal

FEEDER = "/devices/feeder"
CURRENT = f"{FEEDER}/points/phase_a_current"
FAULT = {"kind": "exception", "code": 6, "for": 600, "probability": 0.5, "seed": 1, "function": 4, "name": "busy"}


class Api:
    """Calls the routes on the control socket, and notes the fields of each reply."""

    def __init__(self, control):
        self.control, self.facts = control, {}

    @contextlib.contextmanager
    def open(self, method, path, body=None):
        with contextlib.closing(http.client.HTTPConnection("localhost")) as connection:
            connection.sock = socket.socket(socket.AF_UNIX)
            connection.sock.settimeout(20)
            connection.sock.connect(str(self.control))
            connection.request(method, f"/api/v1{path}", body and json.dumps(body))
            with connection.getresponse() as response:
                yield response

    def __call__(self, method, path, body=None, status=200):
        with self.open(method, path, body) as response:
            reply = json.load(response)
            assert response.status == status, (method, path, reply)
        field_facts(f"{method} {path.partition('?')[0]}" if status == 200 else f"HTTP {status}", reply, self.facts)
        return reply


@pytest.fixture
def polled(daemon, runtime_dir, tmp_path):
    """A daemon whose master has made enough mistakes to fill every list of the report."""
    devices = [
        {"name": "feeder", "profile": "be1-851", "unit": 1},
        {"name": "genset", "profile": "dgc-2020", "unit": 2},
    ]
    (tmp_path / "bench.yaml").write_text(json.dumps({"ports": [{"tcp": 0, "devices": devices}]}))
    with Master(daemon(tmp_path / "bench.yaml").address) as master:
        master.read(49726, 2)
        master.read(49727, 2)
        assert refusal(master.write_one, 49726, 1) == 2
        yield Api(runtime_dir / "control.sock"), master


def api_facts(api, master):
    assert api("PUT", CURRENT, {"value": 100})["value"] == 100
    assert api("POST", f"{CURRENT}/parse", {"value": "2"})["words"] == ["0000", "4000"]
    assert api("GET", CURRENT)["value"] == 100
    assert api("PUT", CURRENT, {"value": {"signal": "sine", "amplitude": 1, "period": 9}})["signal"] == "sine"
    assert api("POST", "/release?device=genset")["released"] == []
    assert len(api("POST", "/release?device=feeder&point=phase_a_current")["released"]) == 1
    found = api("GET", f"{FEEDER}/points?search=current&limit=3")
    page = api("GET", f"{FEEDER}/points?search=current&offset=1&limit=2")
    assert [point["point"] for point in page["points"]] == [point["point"] for point in found["points"][1:]]
    assert 3 < page["total"] < api("GET", f"{FEEDER}/points")["total"]
    assert api("GET", FEEDER)["profile"] == "be1-851"

    fault = api("POST", f"{FEEDER}/faults", FAULT)
    assert {key: fault[key] for key in FAULT} == FAULT
    assert [each["id"] for each in api("GET", "/status")["faults"]] == [fault["id"]]
    assert api("GET", "/faults?device=genset") == []
    assert len(api("DELETE", "/faults?device=feeder&fault=busy")) == 1
    assert api("GET", "/faults") == []
    api("POST", f"{FEEDER}/faults", FAULT)
    assert len(api("GET", "/faults?device=feeder")) == 1

    assert api("GET", "/report")["ports"][0]["devices"][0]["name"] == "feeder"
    api("DELETE", "/report")
    assert api("GET", "/report")["ports"][0]["devices"] == []
    with api.open("GET", "/traffic?device=feeder") as stream:
        events = map(json.loads, stream)
        field_facts("GET /traffic heartbeat", next(events), api.facts)
        master.read(49726, 2)
        event = next(event for event in events if event["outcome"] != "heartbeat")
    assert event["outcome"] == "answered"
    field_facts("GET /traffic", event, api.facts)
    api("POST", f"{FEEDER}/reset")
    api("GET", "/devices/nobody", status=404)
    api("PUT", CURRENT, {"value": "plenty"}, status=400)
    return api.facts


def command_json_facts(api, master, cli, folder):
    facts = {}
    for name, value in (("passes", "closed"), ("fails", "open")):
        scenario = {"device": "feeder", "steps": [{"expect": {"point": "breaker_status", "value": value}}]}
        (folder / f"{name}.yaml").write_text(json.dumps(scenario))

    def run(exit_codes):
        results = in_parallel(lambda command: cli(*command.split(), "--json", cwd=folder), list(exit_codes))
        assert {command: result.returncode for command, result in results.items()} == exit_codes
        for command, result in results.items():
            field_facts(f"relaysim {command}", json.loads(result.stdout), facts)

    api("POST", f"{FEEDER}/faults", FAULT)
    reading = ["status", "report", "fault list", "get feeder", "get feeder 49726", "play passes.yaml"]
    changing = ["set genset engine_oil_pressure 5", "fault add genset silence --count 1"]
    run(dict.fromkeys([*reading, *changing, "profiles", "map be1-851 40269"], 0) | {"play fails.yaml": 1})
    run({"release genset": 0, "fault clear genset": 0, "get nobody": 1})
    run({"reset feeder": 0})
    with subprocess.Popen([RELAYSIM, "watch", "feeder", "--count", "1", "--json"], stdout=subprocess.PIPE) as watch:
        for _ in range(400):
            master.read(49726, 2)
            with contextlib.suppress(subprocess.TimeoutExpired):
                watch.wait(0.05)
                break
        watch.kill()
        assert watch.wait() == 0
        field_facts("relaysim watch", json.load(watch.stdout), facts)
    return facts


def test_routes_and_json_output_keep_their_fields(polled, cli, tmp_path):
    api, master = polled
    printed = command_json_facts(api, master, cli, tmp_path)
    api("DELETE", "/faults")
    master.read(49727, 2)
    refusal(master.write_one, 49726, 1)
    assert lost("json-fields.txt", printed | api_facts(api, master)) == {}
