"""The `relaysim` command. This module imports next to nothing, so that Ctrl-C is handled from the first moment."""

import importlib
import os
import signal
from types import ModuleType


def main(prog_name: str | None = None) -> None:
    # pydantic would look through every installed package for plug-ins, of which relaysim needs none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    import_quietly("relaysim.cli.group").group(prog_name=prog_name)


def import_quietly(name: str) -> ModuleType:
    """Meanwhile Ctrl-C simply ends the process, as a KeyboardInterrupt inside an import can show as a traceback."""
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return importlib.import_module(name)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return importlib.import_module(name)
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
