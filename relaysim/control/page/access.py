"""Who may use the API over TCP, where any site that the engineer visits can send requests too."""

import hmac
import ipaddress
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from relaysim.errors import RelaysimError
from relaysim.transport.network.listener import bound_address, listen
from relaysim.transport.settings import Address

OTHER_SITE = "requests from another site are refused"


@dataclass(frozen=True)
class PageAccess:
    """The page's listening socket, and the rules for who may use it."""

    listener: socket.socket
    token: str | None
    # The names by which a browser may know this machine. Any other could be a rebound one.
    names: frozenset[str]

    @classmethod
    def open(cls, address: Address, token: str | None) -> "PageAccess":
        require_token(address, token)
        listener = listen(address)
        names = {"localhost", address.host}
        if not ipaddress.ip_address(bound_address(listener).host).is_loopback:
            machine = socket.gethostname().lower()
            names |= {machine, f"{machine}.local"}
        return cls(listener, token, frozenset(names))

    @property
    def url(self) -> str:
        return f"http://{bound_address(self.listener)}/"

    def foreign(self, host: str, origin: str | None, own_address: str) -> str:
        """Why a request is another site's, or "" if it is not. `own_address` is where it arrived."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            name = ""
        # With a token, any address may be ours: a container's port is published on its host's.
        if name not in self.names and name != own_address and not (self.token and _is_address(name)):
            return "this host name is not the bench's; open the page by the machine's address"
        if origin is not None and origin.lower() != f"http://{host}".lower():
            return OTHER_SITE
        return ""

    def admits(self, authorization: str) -> bool:
        given = authorization.removeprefix("Bearer ").encode(errors="surrogateescape")
        return not self.token or hmac.compare_digest(given, self.token.encode(errors="surrogateescape"))


def require_token(address: Address, token: str | None) -> None:
    """Raises RelaysimError if a page on this address would be open to the network."""
    if token:
        return
    try:
        hosts = [str(info[4][0]) for info in socket.getaddrinfo(*address, type=socket.SOCK_STREAM)]
    except (OSError, UnicodeError):
        hosts = []
    if not hosts or not all(ipaddress.ip_address(host).is_loopback for host in hosts):
        fix = "set `http_token` in the bench file, --http-token or RELAYSIM_HTTP_TOKEN"
        raise RelaysimError(f"the page on {address} would be open to the network, so it needs a token; {fix}")


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
