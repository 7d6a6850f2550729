"""A listening TCP socket, or the reason why there can be none."""

import errno
import socket

from relaysim.errors import RelaysimError
from relaysim.transport.settings import Address

_FIXES = {
    errno.EADDRINUSE: "another program has that port; stop it or choose another",
    errno.EACCES: "ports below 1024 need CAP_NET_BIND_SERVICE; grant it or choose one such as 5020",
}


def listen(address: Address) -> socket.socket:
    """May block while a host name is looked up."""
    try:
        family, *_, resolved = min(socket.getaddrinfo(*address, type=socket.SOCK_STREAM), key=lambda info: info[0])
        return socket.create_server(resolved, family=family, backlog=256)
    except (OSError, UnicodeError) as error:
        fix = _FIXES.get(getattr(error, "errno", 0), "give an address of this machine, or 0.0.0.0 for all of them")
        raise RelaysimError(f"cannot listen on {address}: {fix}") from None


def bound_address(listener: socket.socket) -> Address:
    return Address(*listener.getsockname()[:2])
