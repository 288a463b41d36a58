"""Keeps a connection to the right board, and makes it again when it is lost."""

import time
from collections.abc import Callable

from hop_driver import wire
from hop_driver.board.port import Port
from hop_model.board import Fault
from hop_model.board_settings import Board
from hop_model.errors import InputError, RigError

SILENCE = 1.0
"""Time without a sample after which the link counts as lost, in s."""

_KNOCK = 0.2  # s between attempts to open the port, and between greetings
_LONGEST_STEP = 0.1  # s; a longer gap between polls is this computer's stall, not the board's


class Link:
    """Passes on only the frames of a board that has shown the right identity."""

    def __init__(self, board: Board, clock: Callable[[], float]) -> None:
        if not board.port:
            raise InputError("the motor board has no port: set board.port in the rig file")
        self._path, self._baud = board.port, board.baud
        self._clock = clock
        self._port: Port | None = None
        self._parser = wire.Parser()
        self._polled_at = self._knock_at = clock()
        self._silent_for = 0.0
        self._unanswered = 0  # bytes, since the port was opened
        self.identity: wire.Identity | None = None
        """None while no right board is connected. ``fault`` and ``problem`` then say why."""
        self.fault = Fault.LINK_LOST
        self.problem = f"the motor board on {self._path} has not answered yet"
        self.low_latency = False
        self.connections = 0
        self.damaged = 0
        """How many runs of bytes from the right board were no frame."""

    @property
    def wrong_board(self) -> bool:
        """Whether the device has said that it is something else, or of another version."""
        return self.fault in (Fault.WRONG_DEVICE, Fault.WRONG_VERSION)

    def wait(self, timeout: float) -> None:
        """Sleep until there is something to `poll`, for at most ``timeout`` s."""
        if self._port is None:
            time.sleep(timeout)
        else:
            self._port.wait(timeout)

    def poll(self) -> list[wire.Frame]:
        """Return the frames that have arrived."""
        now = self._clock()
        self._silent_for += min(now - self._polled_at, _LONGEST_STEP)
        self._polled_at = now
        try:
            if now >= self._knock_at:
                self._knock_at = now + _KNOCK
                self._knock()
            frames = self._sift(self._port.read()) if self._port else []
            if self._port and self._silent_for > SILENCE:
                raise RigError(self._explain_silence())
        except RigError as error:
            self.close()
            self.fault, self.problem = Fault.LINK_LOST, str(error)
            return []
        return frames

    def send(self, frame: wire.Frame) -> None:
        """Send ``frame``, unless no right board is connected."""
        if self._port and self.identity:
            self._port.write(wire.encode(frame))

    def close(self) -> None:
        """Let go of the port."""
        if self._port:
            self._port.close()
        self._port = self.identity = None

    def _knock(self) -> None:
        """Greet also a known board: the identity that it sends after a restart can be lost."""
        if self._port is None:
            self._port, self._parser = Port(self._path, self._baud), wire.Parser()
            self.low_latency = self._port.low_latency
            self._silent_for, self._unanswered = 0.0, 0
        self._port.write(wire.encode(wire.Hello()))

    def _sift(self, data: bytes) -> list[wire.Frame]:
        frames, connected = [], self.identity is not None
        self._parser.damaged = 0
        for frame in self._parser.feed(data):
            if isinstance(frame, wire.Identity):
                self._identify(frame)
            elif self.identity and isinstance(frame, wire.RawSample):
                self._silent_for = 0.0
            if self.identity:
                frames.append(frame)
        if connected:
            self.damaged += self._parser.damaged
        else:
            self._unanswered += len(data)
        return frames

    def _identify(self, identity: wire.Identity) -> None:
        if identity.device != wire.DEVICE_ID:
            self.fault = Fault.WRONG_DEVICE
            self.problem = f"{self.fault.text} ({self._path}): check board.port"
        elif identity.protocol != wire.PROTOCOL_VERSION:
            self.fault = Fault.WRONG_VERSION
            self.problem = (
                f"{self.fault.text} ({identity.protocol}, not {wire.PROTOCOL_VERSION}): "
                "flash it with the firmware of this Hopstack"
            )
        else:
            self.connections += self.identity is None
            self.identity, self.fault, self.problem = identity, Fault.NONE, ""
            return
        self.identity, self._silent_for = None, 0.0

    def _explain_silence(self) -> str:
        if self.identity:
            return (
                f"the motor board on {self._path} sent no sample for {SILENCE:g} s: "
                "check its cable and its power"
            )
        if self._unanswered:
            return (
                f"the device on {self._path} talks, but does not answer as a Hopstack motor "
                "board: check board.port, board.baud and the cable"
            )
        return f"nothing answers on {self._path}: check the board's power and board.port"
