"""The device's end of an emulated serial cable."""

import os
import select
import time
import tty
from contextlib import suppress
from pathlib import Path

from hop_model.errors import InputError

_CHUNK = 4096  # bytes


class Terminal:
    """A raw pseudo-terminal behind the symbolic link ``link_path``. Only `wait` blocks."""

    def __init__(self, link_path: str | Path) -> None:
        self._link = Path(link_path).absolute()
        self._master: int | None = None
        self._device = ""
        self._poll = select.poll()
        self._host_seen = False
        self.replug()

    @property
    def plugged(self) -> bool:
        """Whether the cable is in."""
        return self._master is not None

    @property
    def host_present(self) -> bool:
        """Whether a host has the port open."""
        return self.plugged and not any(event & select.POLLHUP for _, event in self._poll.poll(0))

    def just_opened(self) -> bool:
        """Return whether a host has opened the port since the last call."""
        before, self._host_seen = self._host_seen, self.host_present
        return self._host_seen and not before

    def wait(self, seconds: float) -> None:
        """Sleep until there is something to read, for at most this long."""
        if self._master is not None and self.host_present:
            select.select([self._master], [], [], max(seconds, 0.0))
        else:
            time.sleep(max(seconds, 0.0))

    def read(self) -> bytes:
        """Return what the host has sent, which may be nothing."""
        if self._master is not None:
            with suppress(OSError):  # nothing to read, or no host
                return os.read(self._master, _CHUNK)
        return b""

    def write(self, data: bytes) -> None:
        """Send ``data``. As on a real line, what nobody takes is lost."""
        if data and self._master is not None and self.host_present:
            with suppress(OSError):
                os.write(self._master, data)

    def unplug(self) -> None:
        """Pull the cable: the link goes, and the host's calls on the open port fail."""
        if self._master is None:
            return
        with suppress(OSError):
            if str(self._link.readlink()) == self._device:
                self._link.unlink()
        self._poll.unregister(self._master)
        os.close(self._master)
        self._master, self._host_seen = None, False

    def replug(self) -> None:
        """Put the cable back, as a new device behind the same link."""
        if self._master is not None:
            return
        self._remove_dead_link()
        master, slave = os.openpty()
        tty.setraw(slave)
        self._device = os.ttyname(slave)
        os.close(slave)
        try:
            self._link.parent.mkdir(parents=True, exist_ok=True)
            self._link.symlink_to(self._device)
        except OSError as error:
            os.close(master)
            raise InputError(
                f"the emulator cannot make its port at {self._link}: {error.strerror}"
            ) from error
        os.set_blocking(master, False)
        self._poll.register(master, select.POLLIN)
        self._master = master

    def close(self) -> None:
        """Remove the link and the device."""
        self.unplug()

    def _remove_dead_link(self) -> None:
        """Remove what a killed emulator left: a link to a pseudo-terminal that is gone."""
        with suppress(OSError):
            if self._link.readlink().parent == Path("/dev/pts") and not self._link.exists():
                self._link.unlink()
