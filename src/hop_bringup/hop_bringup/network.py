"""A run's place on a network: its namespace, the computers it talks to, and its share of nodes."""

import re
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from ipaddress import IPv4Address

from hop_model.errors import InputError

# 63 characters, so that it fits in the name of the socket that announces the run.
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,62}")
_HOST = re.compile(r"[A-Za-z0-9][A-Za-z0-9.-]{0,252}")
_NUMBERS = re.compile(r"[0-9.]+")


class Part(Enum):
    """Which of a run's nodes start on this computer."""

    ALL = "all"
    DRIVERS = "drivers"
    """Those that talk to the devices, or stand in for them."""
    CONTROL = "control"
    """The rest."""


@dataclass(frozen=True)
class Network:
    """By default a run has no namespace, has all its nodes here, and talks to no other computer."""

    namespace: str = ""
    """With its slash, as in ``/left``; or empty."""
    peers: tuple[str, ...] = ()
    """As IPv4 addresses, so that neither a node nor `hop stop` waits for a name server."""
    part: Part = Part.ALL


ALONE = Network()


def choose_network(
    namespace: str | None, peers: Sequence[str] | None = None, part: Part = Part.ALL
) -> Network:
    """Return the network for these options as typed."""
    # One level only: a recorder takes all below its namespace, so rigs must not nest.
    name = (namespace or "").strip("/")
    if name and (not _NAME.fullmatch(name) or "__" in name):
        raise InputError(
            f"the namespace is {namespace!r:.80}, but should be one name such as rig_2: a letter, "
            "then up to 62 letters, digits and single underscores"
        )
    if part is not Part.ALL and not peers:
        raise InputError(f"--part {part.value} needs --peer, the computer with the other nodes")
    return Network(name and f"/{name}", tuple(dict.fromkeys(map(_address, peers or ()))), part)


def _address(peer: str) -> str:
    try:
        # The resolver would read 10.77.1 as 10.77.0.1, and 010 as 8.
        if _NUMBERS.fullmatch(peer) or not _HOST.fullmatch(peer):
            return str(IPv4Address(peer))
        return socket.gethostbyname(peer)
    except ValueError as error:
        raise InputError(
            f"the peer is {peer!r:.80}, but should be an IPv4 address or a host name"
        ) from error
    except OSError as error:
        raise InputError(f"the peer {peer!r:.80} has no address: {error.strerror}") from error
