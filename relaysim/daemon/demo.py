"""The bench that `relaysim run` serves when it is given none."""

import contextlib
import os
from pathlib import Path

from relaysim.control import paths
from relaysim.errors import RelaysimError
from relaysim.profile.loading.loader import shipped_names
from relaysim.transport.claim import Claim
from relaysim.transport.network.listener import listen
from relaysim.transport.settings import Address

PLANT_BENCH = Path(__file__).parents[1] / "profiles" / "benches" / "plant.yaml"
_PAGE = Address("127.0.0.1", 8502)


def demo_devices() -> list[dict[str, object]]:
    return [{"profile": name, "unit": unit} for unit, name in enumerate(shipped_names(), 1)]


def demo_link(name: str = "demo") -> Path:
    """The usual path, or a neighbour if another user or another demo has it."""
    folder = paths.temporary_folder() / "relaysim"
    if folder.exists() and not os.access(folder, os.W_OK):
        folder = paths.user_folders()[-1]
    links = (paths.numbered(folder / name, number) for number in range(1, 100))
    return next((link for link in links if not Claim(link).is_held()), folder / name)


def demo_page() -> Address:
    """The usual port, or any free one."""
    with contextlib.suppress(RelaysimError), listen(_PAGE):
        return _PAGE
    return _PAGE._replace(port=0)
