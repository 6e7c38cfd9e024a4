"""Which lines of a notebook lie in a Coda.

It repeats src/core/notebook/coda*.ts, and is tested against that.
"""

import re
from collections.abc import Iterator
from copy import copy

from markdown_it import MarkdownIt
from nbformat import NotebookNode

_PARSER = MarkdownIt("js-default", {"html": True, "maxNesting": 400}).disable("inline")
_HTML_HEADING = re.compile(r"\s*<h([1-6])\b[^<>]*>(.*?)</h\1", re.I | re.S)
_MARKUP = re.compile(
    r"<[^<>]*>|\]\([^()]*\)|\]\[[^\[\]]*\]|\{#[^{}]*\}|&#?\w+;|@title\b|\u2139", re.A
)
_TITLE = re.compile(
    r"(?![\s#*_`]*(?:> |\\))"
    r"(?:[^a-zé]|:[a-z_]{2,}:|(?<![a-z])(?:[ivx]{2,}|[a-z])(?=[.)0-9]))*?"
    r"coda(?!['\u2019.][a-zé]|\s*=\s*[^\s=])[\s*_`0-9]*(?:\Z|[^a-zé\s*_`0-9])",
    re.I,
)
_END = re.compile(r"[^a-zé]*end of (?:the )?coda[^a-zé]*\Z", re.I)
_BARE_TITLE = re.compile(r"[#*_]*coda[^\r\n]{0,40}\Z", re.I)
_STRING_OR_COMMENT = re.compile(
    r'""".*?(?:"""|\Z)|' r"'''.*?(?:'''|\Z)|" r'"[^"\n]*"|' r"'[^'\n]*'|#[^\n]*", re.S
)

# The line from 0, the level, and whether it opens a Coda.
_Sign = tuple[int, int, bool]


def _blank(markup: re.Match[str]) -> str:
    found = markup[0]
    is_sign = found.startswith("&") and not found.startswith("&nbsp")
    return ("\\" if re.match(r"&#\d\d;", found) else "-" if is_sign else " ") * len(found)


def _matches(pattern: re.Pattern[str], text: str) -> bool:
    if "coda" not in text.lower():
        return False
    # `re` has no class for letters, so "é" stands for each of those beyond ASCII.
    words = ("é" if c.isalpha() and not c.isascii() else c for c in _MARKUP.sub(_blank, text))
    return bool(pattern.match("".join(words)))


def _signs_in_prose(source: str) -> Iterator[_Sign]:
    """The headings outside quotations and lists."""
    tokens = _PARSER.parse(source)
    for index, token in enumerate(tokens):
        if token.level or not token.map:
            continue
        if token.type == "heading_open":
            level, text = token.tag[1], tokens[index + 1].content
            # A formula with "=" alone on a line only looks like an underlined heading.
            if not token.markup.startswith("#") and re.search(r"\$\$|\\begin\{", text):
                continue
        elif token.type == "html_block" and (html := _HTML_HEADING.match(token.content)):
            level, text = html[1], html[2]
        else:
            continue
        plain = re.sub(r"<[^<>]*>|[*_`]", "", text).strip()
        yield token.map[0], int(level), _matches(_TITLE, plain)


def _first_line(lines: list[str]) -> int | None:
    """The first line that is not blank, below any of Quarto's options."""

    def written(start: int) -> int | None:
        return next((number for number in range(start, len(lines)) if lines[number].strip()), None)

    first = written(0)
    if first is None or not re.match(r"# ?\| *[\w.-]+ *(?:[:=]|$)", lines[first], re.A):
        return first
    while first < len(lines) and re.match(r"# ?\|", lines[first]):
        first += 1
    return written(first)


def _signs_in_code(lines: list[str]) -> Iterator[_Sign]:
    first = _first_line(lines)
    code = _STRING_OR_COMMENT.sub(
        lambda found: found[0] if found[0][0] == "#" else re.sub(r"[^\n]", '"', found[0]),
        "\n".join(lines),
    )
    for number, line in enumerate(map(str.strip, code.split("\n"))):
        heading = re.match(r"# (#{1,6}) ", line)
        if line.startswith("#") and (heading or number == first) and _matches(_TITLE, line[1:]):
            yield number, len(heading[1]) if heading else 1, True


def _signs(cell: NotebookNode, lines: list[str]) -> Iterator[_Sign]:
    title = cell.metadata.get("title")
    is_prose = cell.cell_type == "markdown"
    is_bare = is_prose and _BARE_TITLE.match(cell.source.strip()) and _matches(_TITLE, cell.source)
    if is_bare or (isinstance(title, str) and _matches(_TITLE, title)):
        yield 0, 1, True
    elif is_prose:
        yield from _signs_in_prose(cell.source)
    elif cell.cell_type == "code":
        yield from _signs_in_code(lines)


def outside_coda(cells: list[NotebookNode], to_end: bool) -> Iterator[NotebookNode]:
    """The cells outside every Coda as they are, and a copy of each that is partly outside."""
    levels: list[int] = []
    for cell in cells:
        if cell.cell_type == "markdown" and _matches(_END, cell.source):
            levels = levels[:-1]
            continue
        lines = re.split(r"\r\n?|\n", cell.source)
        signs = {number: (level, opens) for number, level, opens in _signs(cell, lines)}
        kept = []
        for number, line in enumerate(lines):
            level, opens = signs.get(number, (0, False))
            if opens:
                levels.append(min([level, *levels[-1:]]))
            elif level and not to_end:
                levels = [outer for outer in levels if outer < level]
            if not levels:
                kept.append(line)
        if len(kept) == len(lines):
            yield cell
        elif rest := "\n".join(kept).rstrip():
            part = copy(cell)
            part.source = rest
            if part.cell_type == "code":
                part.outputs = []
            yield part
