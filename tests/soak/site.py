"""The soak's bench: its file, the daemon that serves it, and what the daemon says of itself."""

import json
import os
from functools import cached_property

from relaysim.control.client import Client
from tests.support.adapter import Adapter
from tests.support.daemons import Daemon

RELAY, EXCITER, GENSET, PLC, FLAKY = 1, 2, 3, 4, 5

_DEVICES = [
    {
        "name": "relay",
        "profile": "be1-851",
        "unit": RELAY,
        "values": {
            "phase_ct_ratio": 120,
            "phase_a_current": {"signal": "sine", "mean": 180, "amplitude": 25, "period": 7},
        },
    },
    {"name": "exciter", "profile": "decs-250", "unit": EXCITER},
    {"name": "genset", "profile": "dgc-2020", "unit": GENSET, "values": {"mode": "run"}},
    {"name": "plc", "profile": "xbl-c41a", "unit": PLC},
]
_SHARED = [{"name": device["name"], "unit": device["unit"]} for device in _DEVICES]


class Site:
    def __init__(self, folder):
        self.folder = folder
        self.file = folder / "bench.yaml"
        self.adapter = Adapter(folder / "adapter").plug()
        self.write_bench()
        try:
            self.daemon = Daemon(folder / "daemon", self.file, "--control", folder / "control.sock")
        except BaseException:
            self.adapter.pull()
            raise
        self.api = Client(folder / "control.sock")

    @cached_property
    def mbap(self):
        return self._address("127.0.0.1")

    @cached_property
    def rtu_in_tcp(self):
        return self._address("127.0.0.2")

    def write_bench(self, delay=0, spare=None):
        """Reloads change the response delay, and add, swap or remove a spare port and its device."""
        folder = self.folder
        flaky = {"name": "flaky", "profile": "xbl-c41a", "unit": FLAKY}
        ports = [
            {"pty": f"{folder}/rtu", "tcp": "127.0.0.1:0", "baud": 19200, "devices": _DEVICES},
            {"pty": f"{folder}/ascii", "framing": "ascii", "response_delay": delay, "devices": _SHARED},
            {"serial": f"{folder}/adapter", "baud": 19200, "response_delay": delay, "devices": _SHARED},
            {"pty": f"{folder}/faulty", "baud": 115200, "devices": [*_SHARED, flaky]},
            {"tcp": "127.0.0.2:0", "framing": "rtu", "devices": _SHARED},
        ]
        if spare:
            ports.append({"pty": f"{folder}/spare", "devices": [{"name": "spare", "profile": spare, "unit": 9}]})
        self.file.write_text(json.dumps({"state_dir": "state", "ports": ports}))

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
        return host, int(next(name for name in names if name.startswith(f"{host}:")).rpartition(":")[2])
