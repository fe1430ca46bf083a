"""S-parameters, to and from numpy."""

import itertools
from typing import Any, Literal, NoReturn, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error, Handle, call, decode, library
from ._threads import run

Waves = Literal["power", "pseudo", "traveling"]
_WAVES = ("power", "pseudo", "traveling")  # lc_waves, in scikit-rf's spelling


class NetworkLike(Protocol):
    """Anything with frequencies in Hz, S-parameters and references, as `skrf.Network` has."""

    @property
    def f(self) -> Any: ...
    @property
    def s(self) -> Any: ...
    @property
    def z0(self) -> Any: ...


def _create(f: ArrayLike, s: ArrayLike, z0: ArrayLike, s_def: Waves) -> Handle:
    hz = np.ascontiguousarray(f, dtype=np.float64)
    terms = np.ascontiguousarray(s, dtype=np.complex128)
    if (
        terms.ndim != 3
        or terms.shape[1] != terms.shape[2]
        or hz.shape != terms.shape[:1]
    ):
        raise Error(
            "f needs the shape (points,) and s (points, ports, ports), "
            f"not {hz.shape} and {terms.shape}"
        )
    points, ports = terms.shape[:2]
    given = np.asarray(z0, dtype=np.complex128)
    if given.shape not in ((), (1,), (ports,), (points, 1), (points, ports)):
        raise Error(
            f"z0 needs the shape (), ({ports},) or ({points}, {ports}), not {given.shape}"
        )
    if s_def not in _WAVES:
        raise Error(f"s_def is power, pseudo or traveling, not {s_def!r}")
    arrays = hz, terms, np.ascontiguousarray(np.broadcast_to(given, (points, ports)))
    return run(
        lambda: Handle(
            library.lc_network_free,
            "lc_network_create_referred",
            ports,
            points,
            *(array.ctypes for array in arrays),
            _WAVES.index(s_def),
        )
    )


class Network:
    """Single-ended S-parameters. It cannot be changed: make another from edited copies.

    References that are complex or vary with frequency are renormalised to 50 ohm, with the waves
    that `s_def` names.
    """

    def __init__(
        self,
        f: ArrayLike,
        s: ArrayLike,
        z0: ArrayLike = 50,
        *,
        name: str = "network",
        s_def: Waves = "power",
    ) -> None:
        self._take(_create(f, s, z0, s_def), name)

    def _take(self, handle: Handle, name: str) -> None:
        # The library's own object also knows what was never measured or modelled.
        self._handle = handle
        self.name = name
        points, ports = (
            library.lc_network_points(handle),
            library.lc_network_ports(handle),
        )
        self._f = np.empty(points, np.float64)
        self._s = np.empty((points, ports, ports), np.complex128)
        library.lc_network_samples(handle, self._f.ctypes, self._s.ctypes)
        self._f.flags.writeable = self._s.flags.writeable = False
        ohms = [library.lc_network_reference_ohm(handle, port) for port in range(ports)]
        self._z0 = np.broadcast_to(np.array(ohms, np.float64), (points, ports))

    @property
    def f(self) -> NDArray[np.float64]:
        """The frequencies in Hz."""
        return self._f

    @property
    def s(self) -> NDArray[np.complex128]:
        """Indexed by point, row and column."""
        return self._s

    @property
    def z0(self) -> NDArray[np.float64]:
        """The references in ohms, indexed by point and port."""
        return self._z0

    @property
    def warnings(self) -> list[str]:
        """What had to be repaired or assumed to make it."""
        texts = (library.lc_network_warning(self._handle, i) for i in itertools.count())
        return [decode(text) for text in itertools.takewhile(bool, texts)]

    def __copy__(self) -> "Network":
        return network_of(self._handle, self.name)

    def __deepcopy__(self, _memo: object) -> "Network":
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a Network cannot be pickled; pass its path, or its f, s and z0"
        )

    def __repr__(self) -> str:
        return (
            f"<Network {self.name}: {self.s.shape[1]} ports, {self.f.size} points "
            f"from {self.f[0] / 1e9:g} to {self.f[-1] / 1e9:g} GHz>"
        )


def network_of(handle: Handle, name: str) -> Network:
    network = Network.__new__(Network)
    network._take(handle, name)
    return network


def _comments_of(network: NetworkLike) -> str:
    """What scikit-rf knows besides the numbers, in the words of a Touchstone file."""
    lines = (getattr(network, "comments", None) or "").splitlines()
    notes = [line for line in lines if line.lstrip("! ").startswith("lanecheck:")]
    if set(getattr(network, "port_modes", ())) == {"D"}:
        notes.append("lanecheck: as=differential")
    names = getattr(network, "port_names", None)
    for number, name in enumerate(() if names is None else names, 1):
        notes.append(f"Port[{number}] = {' '.join(str(name).split())}")
    return "\n".join(notes)


def handle_of(network: NetworkLike) -> Handle:
    if isinstance(network, Network):
        return network._handle
    modes = set(getattr(network, "port_modes", ()))
    if "C" in modes or len(modes) > 1:
        kind = "common-mode" if "C" in modes else "both differential and single-ended"
        raise Error(
            f"it has {kind} ports; give the single-ended network, "
            "from before se2gmm() or after gmm2se()"
        )
    made = _create(network.f, network.s, network.z0, getattr(network, "s_def", "power"))
    call("lc_network_annotate", made, _comments_of(network))
    return made
