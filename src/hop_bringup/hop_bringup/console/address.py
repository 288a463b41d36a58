"""Where the console listens."""

import re
import socket
from dataclasses import dataclass

from hop_model.errors import InputError

_FORM = re.compile(
    r"(?:(?P<host>[\w.-]{1,253}|\[[0-9a-f:]+\]):)?(?P<port>\d{1,5})", re.ASCII | re.IGNORECASE
)


@dataclass(frozen=True)
class Address:
    """A host of this computer, and a TCP port."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def url(self) -> str:
        """What to type into a browser."""
        return f"http://{self}"


def free_address(text: str | None) -> Address | None:
    """Return the address for ``PORT`` or ``HOST:PORT``, and refuse one that cannot be had."""
    if text is None:
        return None
    match = _FORM.fullmatch(text.strip())
    if not (match and 1 <= int(match["port"]) <= 65535):
        raise InputError(
            f"the console's address is {text!r:.60}, but should be a port from 1 to 65535, "
            "or HOST:PORT"
        )
    address = Address((match["host"] or "127.0.0.1").strip("[]"), int(match["port"]))
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # as the server will
            probe.bind((address.host, address.port))
    except OSError as error:
        raise InputError(f"the console cannot listen on {address}: {error.strerror}") from error
    except TypeError as error:
        raise InputError(f"the console's host {address.host!r:.60} is no host name") from error
    return address
