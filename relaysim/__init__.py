"""Answers a Modbus master as real field devices do.

The public Python interface is the names below, and those in `relaysim.behaviours`.
"""

# Not imported from typing, which takes longer to load than Python does to start.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from relaysim.embedded import Bench
    from relaysim.errors import RelaysimError

__all__ = ["Bench", "RelaysimError", "__version__"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # Loaded on first use, as every command and every pytest run imports this package.
    if name == "Bench":
        from relaysim.embedded import Bench

        return Bench
    if name == "RelaysimError":
        from relaysim.errors import RelaysimError

        return RelaysimError
    raise AttributeError(f"module 'relaysim' has no attribute {name!r}")
