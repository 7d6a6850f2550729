"""Answers a Modbus master as real field devices do.

The public Python interface is the names below, and those in `relaysim.behaviours`.
"""

from typing import TYPE_CHECKING

from relaysim.errors import RelaysimError

if TYPE_CHECKING:
    from relaysim.embedded import Bench

__all__ = ["Bench", "RelaysimError", "__version__"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # Loaded on first use, as every command and every pytest run imports this package.
    if name == "Bench":
        from relaysim.embedded import Bench

        return Bench
    raise AttributeError(f"module 'relaysim' has no attribute {name!r}")
