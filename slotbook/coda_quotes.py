"""Code that outputs quote. It repeats src/core/notebook/quotes.ts and is tested against it."""

import re
from collections.abc import Iterator
from typing import Any

from nbformat import NotebookNode

_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_GUTTER = re.compile(r"(?:[ \t|│❱]{2,}|-*> *)(?:\d+ [ │]*)?")
_FRAME = re.compile(
    r"[ |│]*(?:File .*(?:, line |:)\d+|(?:Cell|Input) In ?\[|<ipython-input-)"
    r"|│ .*:\d+ in |│ in \S+:\d+|\S.*:\d+: \w+: "
)
_OWN_FRAME = re.compile(r"ipykernel_\d+|<ipython-input-|In ?\[")
_UNDERLINE = re.compile(r"[ |]*[~^]+ *\Z")
_SCRIPT = re.compile(r"""Command 'b['"].*['"]' (?=returned non-zero exit status|died with )""")
_SHORTEST_QUOTE = 6


def _quotes(lines: list[str], removed: set[str], anywhere: bool) -> Iterator[bool]:
    """Whether each line quotes a removed one."""
    frame, quoted = None, False
    for line in lines:
        text = _COLOUR.sub("", line).removesuffix("\r")
        gutter = _GUTTER.match(text)
        if _FRAME.match(text):
            frame, quoted = "own" if _OWN_FRAME.search(text) else "other", False
        elif not gutter:
            frame, quoted = None, False
        else:
            inner = text.removesuffix("│")
            code = inner[gutter.end() :].strip()
            shortest = 0 if frame == "own" else _SHORTEST_QUOTE
            is_quote = (frame == "own" and "get_ipython()." in code) or any(
                each in removed and len(each) >= shortest for each in (code, inner.strip())
            )
            quoted = bool(((anywhere or frame) and is_quote) or (quoted and _UNDERLINE.match(text)))
        yield quoted


def _merge_streams(outputs: list[Any]) -> list[Any]:
    merged: list[Any] = []
    for output in map(NotebookNode, outputs):
        if output.output_type == "stream":
            output.text = "".join(output.text)
            last = merged[-1] if merged else {}
            if last.get("output_type") == "stream" and last.get("name") == output.get("name"):
                last["text"] += output.text
                continue
        merged.append(output)
    return merged


def without_quotes(outputs: list[Any], removed: set[str], has_code: bool = True) -> list[Any]:
    """The outputs with no quotation of a removed line."""
    if has_code and not removed:
        return outputs
    cleaned, changed = _merge_streams(outputs), False
    for output in cleaned:
        if output.output_type == "error":
            lines = "\n".join(output.traceback).split("\n")
            if not has_code or any(_quotes(lines, removed, True)):
                output.evalue = _SCRIPT.sub("The script ", output.evalue)
                output.traceback = [f"{output.ename}: {output.evalue}"]
                changed = True
        elif output.output_type == "stream":
            lines = output.text.split("\n")
            quotes = _quotes(lines, removed, output.get("name") == "stderr")
            kept = (line for line, quoted in zip(lines, quotes, strict=True) if not quoted)
            text = _SCRIPT.sub("The script ", "\n".join(kept))
            changed = changed or text != output.text
            output.text = text
    return cleaned if changed else outputs
