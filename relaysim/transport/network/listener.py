"""A bound socket, or the reason why there can be none."""

import contextlib
import errno
import socket

from relaysim.errors import RelaysimError
from relaysim.transport.settings import Address

BACKLOG = 256
_FIXES = {
    errno.EADDRINUSE: "another program has that port; stop it or choose another",
    errno.EACCES: "ports below 1024 need CAP_NET_BIND_SERVICE; grant it or choose one such as 5020",
}


def listen(address: Address) -> socket.socket:
    """A listening TCP socket. This may block while a host name is looked up."""
    return bind(address, socket.SOCK_STREAM, backlog=BACKLOG)


def bind(address: Address, kind: socket.SocketKind, backlog: int = 0) -> socket.socket:
    """A bound socket, which listens if it has a backlog. Raises RelaysimError."""
    try:
        family, *_, resolved = min(socket.getaddrinfo(*address, type=kind), key=lambda info: info[0])
        with contextlib.ExitStack() as on_failure:
            bound = on_failure.enter_context(socket.socket(family, kind))
            # On UDP this option would let two programs share the port.
            bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, kind == socket.SOCK_STREAM)
            if family == socket.AF_INET6:
                bound.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, True)
            bound.bind(resolved)
            if backlog:
                bound.listen(backlog)
            on_failure.pop_all()
            return bound
    except (OSError, UnicodeError) as error:
        fix = _FIXES.get(getattr(error, "errno", 0), "give an address of this machine, or 0.0.0.0 for all of them")
        raise RelaysimError(f"cannot listen on {address}: {fix}") from None


def bound_address(listener: socket.socket) -> Address:
    return Address(*listener.getsockname()[:2])
