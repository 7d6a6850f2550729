"""Generated plants of any size."""

from typing import Any

_UNITS_ON_A_PORT = 247
_FEEDERS_ON_A_BOARD = 10
_RELAY = {"phase_ct_ratio": 40, "oc_51p_pickup": 8, "oc_51p_time_dial": 2}


def plant_bench(feeders: int, port: dict[str, Any] | None = None) -> dict[str, Any]:
    """A bench with a utility and this many feeders, each with a relay and a load, ten to a switchboard.

    `port` holds the keys of the first port; relays beyond its 247 go on free TCP ports. Feeder N has `relay_N`
    (unit N), `bus_N` and `load_N`. A change of `utility_voltage_percent` moves every relay.
    """
    plant: dict[str, Any] = {"buses": {"grid": 13800}, "utility": {"bus": "grid", "fault_mva": 500}}
    plant |= {"transformers": {}, "feeders": {}, "loads": {}}
    ports: list[dict[str, Any]] = []
    for index in range(feeders):
        number, board = index + 1, f"board_{index // _FEEDERS_ON_A_BOARD + 1}"
        plant["buses"] |= {board: 480, f"bus_{number}": 480}
        plant["transformers"][f"to_{board}"] = {"from": "grid", "to": board, "kva": 1000}
        cable = {"relay": f"relay_{number}", "r_ohms": 0.03, "x_ohms": 0.02}
        plant["feeders"][f"feeder_{number}"] = {"from": board, "to": f"bus_{number}", **cable}
        plant["loads"][f"load_{number}"] = {"bus": f"bus_{number}", "kw": 30 + index % 40}
        if index % _UNITS_ON_A_PORT == 0:
            ports.append({**(port if port and not ports else {"tcp": f"127.0.0.{len(ports) + 1}:0"}), "devices": []})
        relay = {"name": f"relay_{number}", "profile": "be1-851", "values": dict(_RELAY)}
        ports[-1]["devices"].append({**relay, "unit": index % _UNITS_ON_A_PORT + 1})
    return {"ports": ports, "plant": plant}
