"""Check that the manual's relative links and anchors resolve, and that none of it is orphaned.

Usage: python tools/check_links.py [CHECKOUT]
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt


@dataclass(frozen=True)
class Page:
    """A page's anchors, and its links with the line where their paragraph or row begins."""

    anchors: set[str]
    links: list[tuple[int, str]]


def read_page(path: Path) -> Page:
    """Parse the page. Headings get their anchors by GitHub's rule."""
    page, seen = Page(set(), []), Counter[str]()
    tokens = MarkdownIt().enable("table").parse(path.read_text(encoding="utf-8"))
    for before, token in pairwise(tokens):
        children = token.children or []
        if before.type == "heading_open":
            anchor = re.sub(r"[^\w -]", "", "".join(child.content for child in children).lower())
            anchor = anchor.replace(" ", "-")
            page.anchors.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
            seen[anchor] += 1
        for child in children:
            if target := child.attrs.get("href") or child.attrs.get("src"):
                page.links.append((token.map[0] + 1 if token.map else 0, str(target)))
    return page


def find_problems(checkout: Path) -> Iterator[str]:
    """Follow the links from the README, and describe each that is broken and each file missed."""
    readme = checkout / "README.md"
    manual = {readme, *(path for path in checkout.glob("docs/**/*") if path.is_file())}
    pages = {path: read_page(path) for path in manual if path.suffix == ".md"}
    reached = [readme]
    for path in reached:  # which grows meanwhile
        for line, link in pages[path].links if path in pages else ():
            url = urlsplit(link)
            if url.scheme:
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            where = f"{path.relative_to(checkout)}:{line}: {link}"
            if not target.exists():
                yield f"{where}: no such file"
            elif target in pages and unquote(url.fragment) not in {"", *pages[target].anchors}:
                yield f"{where}: no such heading"
            if target not in reached:
                reached.append(target)
    for path in sorted(manual.difference(reached)):
        yield f"{path.relative_to(checkout)}: no link leads here from the README"


if __name__ == "__main__":
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1]
    sys.exit("\n".join(find_problems(root.resolve())) or None)
