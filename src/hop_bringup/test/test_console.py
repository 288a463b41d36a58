"""The console of a real run, in headless Chromium, and that run without a working console."""

import os
import re
import shutil
import signal
import socket
from contextlib import contextmanager
from pathlib import Path

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-gpu", "--disable-quic", "--enable-unsafe-swiftshader"]
PATIENCE = 60_000  # ms; only a test that is failing waits this long
LAPTOP, TABLET = {"width": 1280, "height": 720}, {"width": 768, "height": 1024}
HOSTILE = "<img src=x onerror=window.ran=1>{1+1} **a**"


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def browser_page():
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        page = browser.new_page(viewport=LAPTOP)
        page.set_default_timeout(PATIENCE)
        yield page, playwright.expect
        browser.close()


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH")
def test_a_browser_follows_a_run_stops_it_and_replays_it(hop, port, assert_landed):
    run = hop("run", "--hops", 0, "--fast", "--console", port)
    run.wait_for(f"Console: http://127.0.0.1:{port}")
    with browser_page() as (page, expect):
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.on("websocket", lambda websocket: requests.append(websocket.url))
        run.wait_until(lambda: listens(port))
        page.goto(f"http://127.0.0.1:{port}")
        hops, stop = page.locator("#hops"), page.get_by_role("button")
        expect(page.locator("#estimate")).to_have_text(re.compile(r"4[78]\d\d N/m"))
        before = int(hops.text_content())
        expect(hops).not_to_have_text(str(before))
        assert int(hops.text_content()) > before
        expect(page.locator("#plant")).to_have_text("Simulated")
        expect(page.locator(".map path.green")).to_be_attached()
        expect(stop).to_have_text(["STOP"])  # the only control
        for size in (LAPTOP, TABLET):
            page.set_viewport_size(size)
            expect(stop).to_be_in_viewport(ratio=1)

        stop.click()
        expect(stop).to_be_disabled()  # the run has ended
        expect(page.locator("#posture")).to_have_text("Robot landed")
        expect(page.locator("#messages")).to_contain_text("emergency stop")
        page.goto("about:blank")
        assert "emergency stop" in run.finish(status=1).stderr
        assert_landed(run.bag)

        replay = hop("replay", run.bag.rename(run.folder / HOSTILE), "--console", port)
        replay.wait_for("Console: ")
        page.goto(f"http://127.0.0.1:{port}")
        expect(page.locator("#notice")).to_contain_text(HOSTILE)
        expect(page.locator("#estimate")).to_be_visible()
        expect(stop).to_have_count(0)
        assert page.evaluate("window.ran") is None
    replay.press_ctrl_c()
    replay.finish()
    assert requests
    assert all(re.match(rf"(blob:)?(http|ws)://127\.0\.0\.1:{port}\b", url) for url in requests)


@pytest.mark.slow
def test_a_run_outlasts_a_console_that_freezes_and_then_dies(hop, port, assert_landed):
    run = hop("run", "--hops", 0, "--fast", "--console", port, "--json")

    def hop_on():
        lines = run.stderr.count("\n")
        run.wait_until(lambda: run.stderr.count("\n") > lines + 15)

    run.wait_until(lambda: listens(port))
    hop_on()
    console = run.node("hop_bringup.console")
    assert os.getpriority(os.PRIO_PROCESS, console) > os.getpriority(os.PRIO_PROCESS, 0)
    if (group := Path(f"/proc/{console}/autogroup")).exists():
        assert group.read_text().endswith("nice 10\n")
    for blow in (signal.SIGSTOP, signal.SIGKILL):
        os.kill(console, blow)
        hop_on()
    run.press_ctrl_c()
    assert run.finish().report["outcome"] == "stopped"
    assert_landed(run.bag)


def test_a_port_in_use_is_refused_before_anything_starts(hop, port):
    with socket.create_server(("127.0.0.1", port)):
        run = hop("run", "--console", port).finish(status=2)
    assert f"127.0.0.1:{port}" in run.stderr
    assert not (run.folder / "runs").exists()
