"""The firmware's C core, with Python on its pins."""

import ctypes
from collections.abc import Sequence

from hop_model.board import BoardState, Fault
from hop_sim.emulator.compiler import load_firmware

_RECEIVE_BUFFER = 4096  # bytes; as in a UART, what does not fit is lost


class _Inputs(ctypes.Structure):
    _fields_ = (
        ("time", ctypes.c_uint32),
        ("body_count", ctypes.c_uint32),
        ("leg_count", ctypes.c_uint32),
        ("gauges", ctypes.c_int16 * 6),
        ("stop_pressed", ctypes.c_bool),
        ("drive_fault", ctypes.c_bool),
    )


class _Port(ctypes.Structure):
    """`struct hop_port` of `firmware/emulator_port.c`."""

    _fields_ = (
        ("inputs", _Inputs),
        ("current", ctypes.c_double),
        ("received", ctypes.c_char_p),
        ("received_size", ctypes.c_size_t),
        ("sent_size", ctypes.c_size_t),
        ("sent", ctypes.c_uint8 * 1024),
        ("state", ctypes.c_uint8),
        ("fault", ctypes.c_uint8),
        ("switches", ctypes.c_uint8),
    )


class Core:
    """A board that has just started as ``boot``. Its first sample is number ``sequence``."""

    def __init__(self, boot: int, sequence: int = 0) -> None:
        firmware = load_firmware()
        firmware.emulator_board_size.restype = ctypes.c_size_t
        firmware.emulator_start.restype = firmware.emulator_tick.restype = None
        self._tick = firmware.emulator_tick
        self._board = (ctypes.c_double * (firmware.emulator_board_size() // 8 + 1))()
        self._port = _Port()
        self._inputs = self._port.inputs
        self._sent = memoryview(self._port.sent)
        self._unread = b""
        self.stop_pressed = False
        self.drive_fault = False
        firmware.emulator_start(
            self._board, ctypes.byref(self._port), ctypes.c_uint32(boot), ctypes.c_uint16(sequence)
        )

    @property
    def current(self) -> float:
        """What the drive is told, in A."""
        return float(self._port.current)

    @property
    def state(self) -> BoardState:
        """As of the last tick."""
        return BoardState(self._port.state)

    @property
    def fault(self) -> Fault:
        """As of the last tick."""
        return Fault(self._port.fault)

    @property
    def switches(self) -> int:
        """As of the last tick."""
        return int(self._port.switches)

    def receive(self, data: bytes) -> None:
        """Take bytes from the host, for the next tick to read."""
        self._unread = (self._unread + data)[:_RECEIVE_BUFFER]

    def tick(self, time: int, body_count: int, leg_count: int, gauges: Sequence[int]) -> bytes:
        """Run one period at this time in µs, and return what the board sends. Numbers wrap."""
        port, inputs = self._port, self._inputs
        inputs.time, inputs.body_count, inputs.leg_count = time, body_count, leg_count
        inputs.gauges[:] = gauges
        inputs.stop_pressed, inputs.drive_fault = self.stop_pressed, self.drive_fault
        port.received, port.received_size = self._unread, len(self._unread)
        self._tick(self._board)
        self._unread = self._unread[len(self._unread) - port.received_size :]
        size, port.sent_size = port.sent_size, 0
        return self._sent[:size].tobytes()
