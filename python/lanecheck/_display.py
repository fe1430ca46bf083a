"""Pieces of text and HTML for a terminal or a notebook."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

Rows = Sequence[Sequence[str]]
_COLOURS = {
    "pass": "#1a7f37",
    "fail": "#cf222e",
    "error": "#cf222e",
    "incomplete": "#9a6700",
}


def _tint(word: str) -> str:
    if word not in _COLOURS:
        return escape(word)
    return f'<b style="color:{_COLOURS[word]}">{word}</b>'


def heading(verdict: str, name: str) -> str:
    return f"<p>{_tint(verdict)} {escape(name)}</p>"


def verbatim(text: str) -> str:
    return f'<pre style="white-space:pre;overflow-x:auto">{escape(text)}</pre>'


def sentences(label: str, texts: Iterable[str]) -> str:
    return "".join(f"<p><b>{label}:</b> {escape(text)}</p>" for text in texts)


def picture(path: Path) -> str:
    data = base64.b64encode(path.read_bytes()).decode()
    return (
        f'<img alt="{escape(path.stem)}" style="width:32em;max-width:100%;background:white" '
        f'src="data:image/svg+xml;base64,{data}">'
    )


def html_table(rows: Rows) -> str:
    """The first row is the header."""
    lines = ["".join(f"<th>{escape(cell)}</th>" for cell in rows[0])]
    lines += ["".join(f"<td>{_tint(cell)}</td>" for cell in row) for row in rows[1:]]
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def text_table(rows: Rows) -> str:
    shown = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in shown)


def printable(text: str) -> str:
    """Control characters in a name are shown, not obeyed."""
    return text if text.isprintable() else repr(text)[1:-1]
