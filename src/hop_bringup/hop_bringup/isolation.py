"""Keeps a run to this computer and its peers, and apart from every other ROS system here."""

import errno
import re
import socket
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from hop_bringup.dds_profile import real_time_profile
from hop_bringup.network import ALONE, Network
from hop_model.errors import InputError, RigError

# Domain 0 is left to systems that never chose one. Above 101 the ports are the kernel's to give.
_DOMAINS = range(1, 102)
_HIGHEST_DOMAIN = 232
_CLAIM = "hopstack-ros-domain-"
_FIRST_PORT, _PORTS_PER_DOMAIN = 7400, 250  # fixed by the RTPS standard

# Each of these can name peers on other computers.
_REACH_OUTSIDE = (
    "CYCLONEDDS_URI",
    "FASTDDS_BUILTIN_TRANSPORTS",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "FASTDDS_ENVIRONMENT_FILE",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    "ROS_STATIC_PEERS",
    "ROS_SUPER_CLIENT",
)
_FAST_DDS = "rmw_fastrtps_cpp"

_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("MKL", "NUMBA", "OMP", "OPENBLAS")}
"""Every node's environment: a pool of threads would only fight the control loop for the cores."""


class Domain:
    """A ROS domain that no other run can claim until this one is released or its process ends."""

    def __init__(
        self, environment: Mapping[str, str], *, share: bool = False, network: Network = ALONE
    ) -> None:
        """Claim the environment's ROS_DOMAIN_ID if nobody here uses it, or else a free one.

        With ``share``, only another run keeps this one from that domain, and other programs do not.
        A run with peers takes that domain or none, as they could not follow it to another.
        """
        self._environment = dict(environment)
        text = environment.get("ROS_DOMAIN_ID", "").strip()
        wanted = [int(text)] if text.isdecimal() and int(text) <= _HIGHEST_DOMAIN else []
        self._peers = peers = network.peers
        if peers and not wanted:
            raise InputError("a run with a peer needs ROS_DOMAIN_ID, the same on both computers")
        for number in wanted if peers else (*wanted, *reversed(_DOMAINS)):
            if (lock := _lock(str(number))) is None:
                continue
            if ((share or peers) and number in wanted) or number not in _domains_in_use():
                # Further sockets tell `hop stop` how to reach the run.
                notes = filter(None, (network.namespace, *(f"+{peer}" for peer in peers)))
                self._locks = [*filter(None, (_lock(f"{number}{note}") for note in notes)), lock]
                self.number = number
                return
            lock.close()
        if peers:
            raise InputError(f"another run on this computer has ROS_DOMAIN_ID={wanted[0]}")
        raise RigError("every ROS domain on this computer is in use: end some of the other runs")

    def environment(self, logs: Path, *, real_time: bool = False) -> dict[str, str]:
        """Return the environment for a process of the run, whose files go to ``logs``."""
        environment = local_environment(self._environment, self.number, self._peers)
        fast_dds = environment.get("RMW_IMPLEMENTATION", "") in {"", _FAST_DDS}
        if real_time and fast_dds:
            # The range LOCALHOST would add shared memory. The profile keeps as close by itself.
            environment.pop("ROS_STATIC_PEERS", None)
            environment |= {
                "RMW_IMPLEMENTATION": _FAST_DDS,
                "ROS_AUTOMATIC_DISCOVERY_RANGE": "SYSTEM_DEFAULT",
                "FASTRTPS_DEFAULT_PROFILES_FILE": str(real_time_profile(self._peers, logs)),
            }
        return {**environment, "ROS_LOG_DIR": str(logs)}

    def release(self) -> None:
        """Let other runs have the domain."""
        for lock in self._locks:
            lock.close()


def local_environment(
    environment: Mapping[str, str], domain: int, peers: Sequence[str] = ()
) -> dict[str, str]:
    """Return ``environment`` for a process that talks in this domain, here and with ``peers``."""
    return {
        **{key: text for key, text in environment.items() if key not in _REACH_OUTSIDE},
        **_ONE_THREAD,
        "ROS_DOMAIN_ID": str(domain),
        "ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST",
        **({"ROS_STATIC_PEERS": ";".join(peers)} if peers else {}),
        "SKIP_DEFAULT_XML_FILE": "1",  # Fast DDS's profile in the working directory
    }


def claimed_domains() -> dict[int, Network]:
    """Return the domain of each run under way on this computer, with its namespace and peers."""
    sockets = Path("/proc/net/unix").read_text(encoding="ascii", errors="replace")

    def rest_of_names(pattern: str) -> list[str]:
        return sorted(set(re.findall(f"@{_CLAIM}{pattern}$", sockets, re.MULTILINE)))

    return {
        number: Network(
            "".join(rest_of_names(rf"{number}(/\w+)")), tuple(rest_of_names(rf"{number}\+(\S+)"))
        )
        for number in sorted(map(int, rest_of_names(r"(\d+)")))
    }


def _lock(name: str) -> socket.socket | None:
    # An abstract socket has no file to go stale, and is as widely seen as the loopback's ports.
    lock = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM)
    try:
        lock.bind(f"\0{_CLAIM}{name}")
    except OSError as error:
        lock.close()
        if error.errno != errno.EADDRINUSE:
            raise RigError(f"cannot claim a ROS domain: {error.strerror}") from error
        return None
    return lock


def _domains_in_use() -> set[int]:
    """Return the domains in whose range of UDP ports any program here is listening."""
    ports = []
    for table in ("udp", "udp6"):
        with suppress(OSError):
            rows = Path("/proc/net", table).read_text(encoding="ascii").splitlines()[1:]
            ports += [int(row.split()[1].rpartition(":")[2], 16) for row in rows]
    return {(port - _FIRST_PORT) // _PORTS_PER_DOMAIN for port in ports}
