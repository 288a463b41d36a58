"""Hops in real time while headless Chromium shows the console, and then without a browser.

Further options go to `hop run`. The exit status is 1 if the run fails, or loses a sample or a hop.
"""

import argparse
import os
import shutil
import socket
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cpu_time import cpu_seconds
from playwright.sync_api import sync_playwright
from soak import check_logs, check_recording, processes, soak

SOFTWARE_WEBGL = ["--disable-gpu", "--disable-quic", "--enable-unsafe-swiftshader"]
ALONE = 20.0  # s without a browser
SPARE = 30.0  # s for the browser to start and to end


def share_of_a_core(pid: int, seconds: float) -> float:
    """Watch the process for this long."""
    before = cpu_seconds(pid)
    time.sleep(seconds)
    return (cpu_seconds(pid) - before) / seconds


def find_console(port: int) -> int:
    """Wait until the console listens, and return its process id."""
    for _ in range(120):
        time.sleep(1)
        with socket.socket() as client:
            if client.connect_ex(("127.0.0.1", port)) == 0:
                threads = Path("/proc/self/task").glob("*/children")
                run = int("".join(map(Path.read_text, threads)))
                return int(processes(run)["console"].name)
    sys.exit("the console did not start")


def watch(chromium: str, port: int, seconds: float) -> None:
    """Keep the page open this long, and print what the console costs with it and without."""
    console = find_console(port)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=SOFTWARE_WEBGL)
        page = browser.new_page()
        page.goto(f"http://127.0.0.1:{port}")
        page.locator("#estimate").wait_for()
        share = share_of_a_core(console, seconds)
        print(f"the page showed hop {page.locator('#hops').text_content()}")
        print(f"with a browser: {share:.0%} of a core; load average {os.getloadavg()[0]:.1f}")
        browser.close()
    print(f"without: {share_of_a_core(console, ALONE):.0%} of a core")


def main() -> int:
    """Run the simulator with its console, and check the bag."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--minutes", type=float, default=3, help="with the page open")
    chosen, options = parser.parse_known_args()
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        sys.exit("Chromium is not on PATH")
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
    options, seconds = ["--hops", "0", "--console", str(port), *options], 60 * chosen.minutes
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as beside:
        running = beside.submit(soak, options, Path(folder), seconds + ALONE + SPARE)
        watch(chromium, port, seconds)
        run = running.result()
        print(f"the console's memory: {max(run.memory['console']):.0f} MB at most")
        print(f"the run (simulated): {run.report['problem'] or run.report['outcome']}")
        whole = check_recording(run.report) & check_logs(run.report)
        return not whole or bool(run.report["problem"])


if __name__ == "__main__":
    sys.exit(main())
