"""Python's segments and keys, put as the library takes them."""

import os
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ._library import Error, Handle, call, library
from ._network import NetworkLike, handle_of

Path: TypeAlias = str | os.PathLike[str]
Value: TypeAlias = Path | float | bool | Iterable[Path | float] | None

# The keys that the command line has flags for.
_FLAGS = {"deemphasis": "tx.deemphasis", "ctle": "rx.ctle", "dfe": "rx.dfe"}


class Segment:
    """A network, file or model with keys: `Segment(network, ports="1-3+2-4", flip=True)`.

    The key `as` is written `as_`.
    """

    def __init__(self, source: "Source", **keys: Value) -> None:
        inner = source.keys if isinstance(source, Segment) else {}
        self.source: Path | NetworkLike = (
            source.source if isinstance(source, Segment) else source
        )
        self.keys: dict[str, Value] = inner | {
            key.rstrip("_"): value for key, value in keys.items() if value is not None
        }

    def __repr__(self) -> str:
        return f"Segment({self.source!r}, **{self.keys!r})"


Source: TypeAlias = Path | NetworkLike | Segment
Sources: TypeAlias = Source | Iterable[Source]


def full_key(key: str) -> str:
    return _FLAGS.get(key, key)


def as_text(value: Value, separator: str = ",") -> str:
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if _is_network(value):
        raise TypeError(
            "a key takes a file's path, not a network; write the network to a file"
        )
    if isinstance(value, Mapping):
        value = [f"{key}={as_text(item)}" for key, item in value.items()]
    if isinstance(value, Iterable):
        return separator.join(map(as_text, value))
    return str(value).lower()


def _segment_text(key: str, value: Value) -> str:
    text = as_text(value, "+")
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    # Alone, the number would be a count of lanes.
    return f"{text}-{text}" if key == "lanes" and is_list and text.isdigit() else text


def _is_network(source: object) -> bool:
    return all(hasattr(source, name) for name in ("f", "s", "z0"))


def listed(sources: Sources) -> list[Segment]:
    if isinstance(sources, Mapping):
        raise TypeError(
            "segments go in a list, not a mapping; name one with Segment(source, name=...)"
        )
    # A scikit-rf network can be iterated over too, by frequency.
    if (
        isinstance(sources, str)
        or _is_network(sources)
        or not isinstance(sources, Iterable)
    ):
        return [Segment(sources)]  # type: ignore[arg-type]
    return [Segment(source) for source in sources]


class Channel:
    """An lc_channel. `keys` are those of the link, or "SEGMENT.KEY"."""

    def __init__(self, segments: Sources, *keys: Mapping[str, Value] | None) -> None:
        self.handle = Handle(library.lc_channel_free, "lc_channel_create")
        self._names: set[str] = set()
        for segment in listed(segments):
            call("lc_channel_add", self.handle, self.describe(segment))
        for group in keys:
            for key, value in (group or {}).items():
                if value is not None:
                    call(
                        "lc_channel_set",
                        self.handle,
                        full_key(key),
                        as_text(value),
                    )

    def describe(self, segment: Segment) -> str:
        """The segment as text, once any network in it has been attached."""
        keys = {key: _segment_text(key, value) for key, value in segment.keys.items()}
        if isinstance(segment.source, str | os.PathLike):
            text = os.fspath(segment.source)
            has_keys = ":" in text and not os.path.exists(text)
            if "," in keys.get("name", ""):
                raise Error(
                    f"a file or model cannot be named {keys['name']!r}; leave out the comma"
                )
        else:
            text, has_keys = self._attach(segment.source, keys.get("name")), False
            # A comma would end the key, and the label names it too.
            if "," in keys.get("name", ""):
                del keys["name"]
        entries = ",".join(f"{key}={value}" for key, value in keys.items())
        return f"{text}{',' if has_keys else ':'}{entries}" if keys else text

    def _attach(self, network: NetworkLike, given: str | None) -> str:
        if not _is_network(network):
            raise TypeError(
                "a segment is a string, a path, a Segment or a network with f, s and z0, "
                f"not {type(network).__name__}"
            )
        own = given or getattr(network, "name", None) or "network"
        name = stem = str(own).replace("<", "(").replace(">", ")")
        number = 1
        while name.lower() in self._names:
            number += 1
            name = f"{stem}-{number}"
        self._names.add(name.lower())
        try:
            call("lc_channel_attach", self.handle, name, handle_of(network))
        except Error as error:
            error.args = (f"<{name}>: {error}",)
            raise
        return f"<{name}>"
