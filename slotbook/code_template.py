"""Python with slots in capitals, filled by a program."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from .engine import call
from .errors import TemplateError
from .literals import NoLiteralError, encode_values, kind_of, literal

TemplateException = TemplateError


def source_of(function: Callable[..., object]) -> dict[str, str]:
    function = inspect.unwrap(function)
    if not inspect.isroutine(function) or function.__name__ == "<lambda>":
        raise TemplateError("A template function must be written with def.")
    try:
        lines, first = inspect.getsourcelines(function)
    except (OSError, TypeError):
        raise TemplateError(
            f"Python has not kept the source of {function.__name__}. "
            "Define it in a file or a notebook, or give the template as a string."
        ) from None
    code = function.__code__  # type: ignore[union-attr]
    # Blank lines, so that a problem has its line in the file.
    text = "\n" * (first - 1) + "".join(lines)
    return {"text": text, "function": code.co_name, "fileName": code.co_filename}


def as_code(values: Mapping[str, object]) -> dict[str, object]:
    """An object with no literal is code by its ``str``."""

    def code(value: object) -> object:
        try:
            literal(value)
        except NoLiteralError:
            return str(value)
        return value

    return {name: code(value) for name, value in values.items()}


def unless_false(values: Mapping[str, object]) -> dict[str, object]:
    # An array has no truth, and is refused later by name.
    return {
        name: value if getattr(value, "ndim", 0) or value else None
        for name, value in values.items()
    }


class Template:
    """Python whose words in capitals are slots.

    ``template`` is a string, or a function whose body is the template, or with ``root`` the name
    of the file ``_NAME.py`` in that folder. The words in ``ignore`` are not slots.

    Each fill changes the template and returns it, and is skipped if ``when`` is false. A value is
    never searched for slots. A fill that cannot be made raises ``TemplateError``.

    >>> Template("VAR = NAME * 2").fill_expressions(VAR="band").fill_values(NAME="Duran").finish()
    "band = 'Duran' * 2"
    """

    def __init__(
        self,
        template: str | Callable[..., object],
        root: str | os.PathLike[str] | None = None,
        ignore: Iterable[str] = ("TODO",),
    ) -> None:
        if callable(template):
            if root is not None:
                raise TemplateError("A function is a template by itself, and takes no root.")
            source = source_of(template)
        elif not isinstance(template, str):
            raise TemplateError(
                f"A template is a string or a function, not of type {kind_of(template)}."
            )
        elif root is None:
            source = {"text": template}
        else:
            source = call("script-file", {"name": template, "root": root}, brief=True)
        self._source = {**source, "ignore": [ignore] if isinstance(ignore, str) else list(ignore)}
        self._fills: tuple[dict[str, Any], ...] = ()

    def fill_expressions(self, *, when: object = True, **values: object) -> Template:
        """Writes code as it is, wherever the slot stands. Give it only text that you trust."""
        return self._fill("fillExpressions", as_code(values)) if when else self

    def fill_values(self, *, when: object = True, **values: object) -> Template:
        """Writes literals in code, and their ``repr`` in strings and comments."""
        return self._fill("fillValues", values) if when else self

    def fill_attributes(self, *, when: object = True, **values: object) -> Template:
        """Writes code after a period. A false value takes the period away."""
        return self._fill("fillAttributes", as_code(unless_false(values))) if when else self

    def fill_argument_expressions(self, *, when: object = True, **values: object) -> Template:
        """Writes code as an argument. A false value takes its comma away."""
        method = "fillArgumentExpressions"
        return self._fill(method, as_code(unless_false(values))) if when else self

    def fill_argument_values(self, *, when: object = True, **values: object) -> Template:
        """Writes a literal as an argument. A false value takes its comma away."""
        return self._fill("fillArgumentValues", unless_false(values)) if when else self

    def fill_code_blocks(self, *, when: object = True, **values: str) -> Template:
        """Writes lines of code at the indent of a slot that is alone on its line."""
        return self._fill("fillCodeBlocks", values) if when else self

    def fill_comment_blocks(self, *, when: object = True, **values: str) -> Template:
        """Writes trimmed lines of comment, less blank ones, for a slot alone in a comment."""
        return self._fill("fillCommentBlocks", values) if when else self

    def finish(self, reformat: bool = False) -> str:
        """The filled text, in Black's style with ``reformat``. Every slot must be filled."""
        return str(self._replay(self._fills, finish={"reformat": bool(reformat)}))

    def _fill(self, method: str, values: Mapping[str, object]) -> Template:
        fills = (*self._fills, {"method": method, "values": encode_values(values)})
        self._replay(fills)
        self._fills = fills
        return self

    def _replay(self, fills: tuple[dict[str, Any], ...], **step: object) -> Any:
        return call("script", {"source": self._source, "fills": fills, **step}, brief=True)
