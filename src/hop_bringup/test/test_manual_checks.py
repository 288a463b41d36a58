"""The tools that check the manual fail when it is wrong."""

import subprocess
import sys
from pathlib import Path

import pytest

TOOLS = Path(__file__).resolve().parents[3] / "tools"

GOOD = """\
```sh
mkdir inner && cd inner   # lasts to the next block
cat > number <<'END'
41
END
exit 3
```
```console
false
```
```python
number = int(open("number").read())
```
```sh
echo 1 \\
  > step
```
```python
assert number + int(open("step").read()) == 42
```
"""


def check(folder, tool, *arguments):
    command = [sys.executable, TOOLS / tool, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_a_page_runs_in_one_shell_and_one_script_and_leaves_nothing(tmp_path):
    (tmp_path / "page.md").write_text(GOOD)
    result = check(tmp_path, "check_docs.py", "page.md", "--skip", "exit 3")
    assert result.returncode == 0, result.stderr
    assert "skipped  page.md:6  exit 3" in result.stdout
    assert result.stdout.count(" s  page.md:") == 5
    assert [path.name for path in tmp_path.iterdir()] == ["page.md"]


@pytest.mark.parametrize(
    ("page", "limit", "message"),
    [
        ("```sh\ntrue\nls gone && true\ntrue\n```", 300, "directory\npage.md:3: `ls gone && true`"),
        ("Text\n\n```python\nx = 1\nx / 0\n```", 300, 'page.py", line 5'),
        ("```sh\nsleep 600\n```", 0.1, "page.md:2: `sleep 600` passed the limit"),
        ("```console\ntrue\n```", 300, "page.md has no command"),
    ],
)
def test_a_bad_page_fails_with_the_place(tmp_path, monkeypatch, page, limit, message):
    monkeypatch.setenv("LC_ALL", "C")
    (tmp_path / "page.md").write_text(page)
    result = check(tmp_path, "check_docs.py", "page.md", f"--limit={limit}")
    assert result.returncode == 1
    assert message in result.stderr


def test_broken_links_and_orphans_are_named(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "README.md").write_text("[a](docs/a.md#the-rigs-hop-run)\n\n[b](docs/a.md#b)")
    (tmp_path / "docs/a.md").write_text("# The rig's `hop run`\n\n| a |\n|---|\n| ![c](c.png) |")
    (tmp_path / "docs/orphan.md").write_text("[back](../README.md)")
    result = check(tmp_path, "check_links.py", ".")
    assert result.returncode == 1
    assert result.stderr.splitlines() == [
        "README.md:3: docs/a.md#b: no such heading",
        "docs/a.md:5: c.png: no such file",
        "docs/orphan.md: no link leads here from the README",
    ]
