"""A run's place on a network: its namespace, the computers it talks to, and its share of nodes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from hop_model.errors import InputError

# 63 characters, so that either fits in the name of the socket that announces the run.
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,62}")
_HOST = re.compile(r"[A-Za-z0-9][A-Za-z0-9.-]{0,62}")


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
    for peer in peers or ():
        if not _HOST.fullmatch(peer):
            raise InputError(
                f"the peer is {peer!r:.80}, but should be an IPv4 address, "
                "or a host name of up to 63 characters"
            )
    if part is not Part.ALL and not peers:
        raise InputError(f"--part {part.value} needs --peer, the computer with the other nodes")
    return Network(name and f"/{name}", tuple(dict.fromkeys(peers or ())), part)
