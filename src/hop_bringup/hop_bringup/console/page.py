"""The server of the page. Its one control is Stop."""

import io
import logging
import time
from collections.abc import Callable
from contextlib import redirect_stdout

import viser

from hop_bringup.console.address import Address
from hop_bringup.console.panels import Panels
from hop_bringup.console.scene import Scene
from hop_bringup.console.view import View
from hop_model.errors import InputError

FRAME = 1 / 20
"""Time between two moves of the robot, in s."""

_TRACES_EVERY, _FINDINGS_EVERY = 2, 10  # frames


class _PrivateServer(viser.ViserServer):
    def request_share_url(self, verbose: bool = True) -> None:
        """Do nothing. viser would open a tunnel to the internet for any browser that asks."""


class Page:
    """Serves ``view``. ``on_stop`` is called from another thread; without it there is no button."""

    def __init__(self, address: Address, view: View, on_stop: Callable[[], None] | None) -> None:
        self.notice = ""
        """A sentence from the console itself."""
        self._panels = Panels()
        # A browser that opens a connection and leaves is not worth a traceback.
        logging.getLogger("websockets.server").setLevel(logging.CRITICAL)
        with redirect_stdout(io.StringIO()):  # its banner
            self._server = server = _PrivateServer(address.host, address.port, verbose=False)
        if server.get_port() != address.port:
            self._shut_down()
            raise InputError(f"the console cannot listen on {address}: Address already in use")
        server.gui.configure_theme(show_logo=False, show_share_button=False)
        server.gui.set_panel_label("Hopstack")
        # Shadows and an environment map take seconds in a browser that has no graphics card.
        server.scene.configure_environment_map(None)
        server.scene.configure_default_lights(enabled=False, cast_shadow=False)
        server.scene.add_light_ambient("/sky", intensity=1.3)
        server.scene.add_light_directional("/sun", intensity=2.6, position=(-1.0, -0.3, 0.9))
        server.gui.add_html(self._panels.style)
        self._status, self._traces, self._findings = (server.gui.add_html("") for _ in range(3))
        self._stop = server.gui.add_button("STOP", color=(200, 30, 30), visible=bool(on_stop))
        if on_stop:
            self._stop.on_click(lambda _: on_stop())
        self._frames = 0
        self._due = 0.0
        self.show(view)

    @property
    def watched(self) -> bool:
        """Whether a browser is connected."""
        return bool(self._server.get_clients())

    def show(self, view: View) -> None:
        """Show this run from now on."""
        self._view, self._scene = view, Scene(self._server, view.rig)
        self._status.content = self._panels.status(view, self.notice, 0)

    def refresh(self) -> None:
        """Send what is due. It never waits for a browser, and does nothing without one."""
        if (now := time.monotonic()) < self._due or not self.watched:
            return
        self._due = max(self._due + FRAME, now)
        self._scene.move(self._view)
        if self._frames % _TRACES_EVERY == 0:
            self._status.content = self._panels.status(self._view, self.notice, int(now))
            self._traces.content = self._panels.traces(self._view)
        if self._frames % _FINDINGS_EVERY == 0:
            self._findings.content = self._panels.findings(self._view)
            self._scene.dig(self._view)
        self._frames += 1

    def close(self, notice: str) -> None:
        """Leave the last picture in the browsers, with ``notice``."""
        if self.watched:
            self._frames, self._due = 0, 0.0
            self.refresh()
            self._status.content = self._panels.status(self._view, notice, None)
            self._stop.disabled = True
            self._server.flush()
            time.sleep(0.3)  # for it to leave
        self._shut_down()

    def _shut_down(self) -> None:
        with redirect_stdout(io.StringIO()):
            self._server.stop()
