"""The soak's bench: its file, the daemon that serves it, and what the daemon says of itself."""

import json
import os

from relaysim.control.client import Client
from tests.support import plants
from tests.support.adapter import Adapter
from tests.support.daemons import Daemon

RELAY, EXCITER, GENSET, PLC, FLAKY, DRIVE = 1, 2, 3, 4, 5, 6
# So that the plant's genset is on load within a short run.
_TIME_SCALE = 5

_DEVICES = [
    {
        "name": "relay",
        "profile": "be1-851",
        "unit": RELAY,
        "values": {
            "phase_ct_ratio": 120,
            "phase_a_current": {"signal": "sine", "mean": 180, "amplitude": 25, "period": 35, "interval": 0.5},
        },
    },
    {"name": "lone-exciter", "profile": "decs-250", "unit": EXCITER},
    {"name": "lone-genset", "profile": "dgc-2020", "unit": GENSET, "values": {"mode": "run"}},
    {"name": "plc", "profile": "xbl-c41a", "unit": PLC},
]
_SHARED = [{"name": device["name"], "unit": device["unit"]} for device in _DEVICES]
_DRIVE = """
name: drive
points:
  setpoint: {register: 40001}
  twice:    {register: 40002, formula: 2 * setpoint}
  speed:    {register: 40003, type: float, formula: "ramp(setpoint, RATE)"}
  turns:    {register: 40005, type: float, formula: integral(speed / 60)}
  fast:     {register: 40007, formula: "on_delay(speed > 500, 1)"}
  revision: {register: 40008, access: r, default: REVISION}
reactions:
  - {write: setpoint, when: setpoint > 1000, refuse: 4}
"""


class Site:
    """The daemon under test, with its files and the addresses of its ports."""

    def __init__(self, folder):
        self.folder = folder
        self.file = folder / "bench.yaml"
        self.adapter = Adapter(folder / "adapter").plug()
        self.write_bench()
        self.write_profile(0)
        try:
            self.daemon = Daemon(folder / "daemon", self.file, "--control", folder / "control.sock")
        except BaseException:
            self.adapter.pull()
            raise
        self.api = Client(folder / "control.sock")
        # Each network port has a loopback address of its own, by which it is told from the others.
        self.mbap, self.rtu_in_tcp, self.gateway, self.remote, self.udp, self.rfc2217 = (
            self._address(f"127.0.0.{number}") for number in range(1, 7)
        )

    def write_profile(self, revision, *, broken=False):
        text = _DRIVE.replace("REVISION", str(revision)).replace("RATE", str(50 + revision % 100))
        (self.folder / "drive.yaml").write_text(text.replace("2 * setpoint", "2 * setpiont") if broken else text)

    def write_bench(self, delay=0, spare=None):
        """Reloads change the response delay, and add, swap or remove a spare port and its device."""
        folder, plant = self.folder, plants.example(plants.GENSET, self.folder / "plant")
        flaky = {"name": "flaky", "profile": "xbl-c41a", "unit": FLAKY}
        drive = {"name": "drive", "profile": "drive.yaml", "unit": DRIVE}
        ports = [
            {"pty": f"{folder}/rtu", "tcp": "127.0.0.1:0", "baud": 19200, "devices": _DEVICES},
            {"pty": f"{folder}/ascii", "framing": "ascii", "response_delay": delay, "devices": _SHARED},
            {"serial": f"{folder}/adapter", "baud": 19200, "response_delay": delay, "devices": _SHARED},
            {"pty": f"{folder}/faulty", "baud": 115200, "devices": [*_SHARED, flaky]},
            {"tcp": "127.0.0.2:0", "framing": "rtu", "devices": _SHARED},
            {"tcp": "127.0.0.3:0", "gateway": True, "idle_timeout": 60, "devices": [*_SHARED, drive]},
            {"tcp": "127.0.0.4:0", "devices": [flaky | {"name": "remote"}]},
            {"udp": "127.0.0.5:0", "devices": _SHARED},
            {"rfc2217": "127.0.0.6:0", "baud": 19200, "parity": "even", "mismatch": "silence", "devices": _SHARED},
            plant["ports"][0],
        ]
        if spare:
            ports.append({"pty": f"{folder}/spare", "devices": [{"name": "spare", "profile": spare, "unit": 9}]})
        bench = {"state_dir": "state", "time_scale": _TIME_SCALE, "ports": ports, "plant": plant["plant"]}
        self.file.write_text(json.dumps(bench))

    def get(self, device, point):
        return self.api.call("GET", "devices", device, "points", point)["value"]

    def set(self, device, point, value):
        self.api.call("PUT", "devices", device, "points", point, body={"value": value})

    def add_fault(self, device, fault):
        self.api.call("POST", "devices", device, "faults", body=fault)

    def faults(self, device):
        return [fault for fault in self.api.call("GET", "faults") if fault["device"] == device]

    def port(self, name):
        return next(port for port in self.api.call("GET", "status")["ports"] if port["port"] == str(name))

    def drops(self, name):
        return sum(self.port(name)["dropped"].values())

    def descriptors(self):
        return len(os.listdir(f"/proc/{self.daemon.process.pid}/fd"))

    def close(self):
        self.daemon.kill()
        self.adapter.pull()

    def _address(self, host):
        names = (port["port"] for port in self.api.call("GET", "status")["ports"])
        return host, int(next(name for name in names if f"{host}:" in name).rpartition(":")[2])
