"""A histogram as a file, drawn by the same chart as in JupyterLab."""

from pathlib import Path
from typing import Any

from ..engine import call

PNG_SCALE = 2


def save_figure(output: dict[str, Any], path: Path, *, width: int, caption: bool) -> Path:
    suffix = path.suffix.lower()
    if suffix not in (".svg", ".png"):
        raise ValueError(f"A histogram is saved as .svg or .png, not as {path.name!r}.")
    if not isinstance(width, int) or not 240 <= width <= 10_000:
        raise ValueError(f"width= takes from 240 to 10,000 pixels, not {width!r}.")
    params = {"output": output, "width": width, "caption": bool(caption)}
    svg: str = call("figure", params, brief=True)
    path.write_bytes(svg.encode() if suffix == ".svg" else _png(svg))
    return path


def _png(svg: str) -> bytes:
    try:
        import vl_convert
    except ImportError:
        raise ImportError(
            'Saving as PNG needs one more package: pip install "slotbook[png]". SVG needs none.'
        ) from None
    return bytes(vl_convert.svg_to_png(svg, scale=PNG_SCALE))
