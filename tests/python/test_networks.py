"""Networks to and from numpy, against scikit-rf and against their own files."""

import copy
import subprocess

import numpy as np
import pytest
import skrf

import lanecheck

MASKS = {"rate": "2Gbps", "checks": "masks"}


def margins(result):
    return {key: row.margin for key, row in result.checks.items()}


def assert_alike(got, want):
    assert got.verdict == want.verdict
    assert [row.status for row in got.checks.values()] == [
        row.status for row in want.checks.values()
    ]
    assert margins(got) == pytest.approx(margins(want), rel=1e-6, nan_ok=True)


def test_read_agrees_with_scikit_rf(lopsided):
    lopsided.s[:, 2, 0] *= 0.9
    lopsided.write_touchstone("one.s4p")
    network = lanecheck.read("one.s4p")
    assert network.name == "one"
    np.testing.assert_allclose(network.f, lopsided.f)
    np.testing.assert_allclose(network.s, lopsided.s, atol=1e-12)
    np.testing.assert_array_equal(network.z0, lopsided.z0)
    assert lanecheck.read("one.s4p", reference="45ohm").z0[0, 0] == 45
    with pytest.raises(ValueError, match="read-only"):
        copy.deepcopy(network).s[0, 0, 0] = 1


def test_real_references_are_kept_for_each_port(lopsided):
    want = lanecheck.check(lopsided, **MASKS)
    lopsided.renormalize([40, 55, 60, 45])
    network = lanecheck.Network(lopsided.f, lopsided.s, [40, 55, 60, 45])
    assert network.z0[-1].tolist() == [40, 55, 60, 45]
    assert_alike(lanecheck.check(network, **MASKS), want)


@pytest.mark.parametrize("s_def", ["power", "pseudo", "traveling"])
def test_complex_references_are_renormalised(s_def):
    random = np.random.default_rng(1)
    f = np.linspace(1e8, 1e9, 5)
    z = 30 * random.normal(size=(5, 3, 3, 2)) @ [1, 1j] + 100 * np.eye(3)
    z0 = random.uniform(30, 70, (5, 3)) + 1j * random.uniform(-25, 25, (5, 3))
    s = skrf.network.z2s(z, z0, s_def=s_def)
    network = lanecheck.Network(f, s, z0, s_def=s_def)
    assert (network.z0 == 50).all()
    np.testing.assert_allclose(network.s, skrf.network.z2s(z, 50), atol=1e-10)


def test_a_scikit_rf_network_brings_its_waves(lopsided):
    want = lanecheck.check(lopsided, **MASKS)
    z0 = np.outer(np.linspace(1, 1.2, len(lopsided)), [45 + 8j, 50 - 5j, 52, 60 + 9j])
    lopsided.renormalize(z0, s_def="pseudo")
    assert_alike(lanecheck.check(lopsided, **MASKS), want)


def one_path(network):
    network.s[:, :, 2:] = 0


def gain(network):
    network.s *= 1.1


def reordered(network):
    network.renumber([1, 2], [2, 1])


@pytest.mark.filterwarnings("ignore::lanecheck.DataWarning")
@pytest.mark.parametrize("spoil", [one_path, gain, reordered])
def test_it_is_mapped_and_reviewed_as_its_file_is(lopsided, spoil):
    sound = lanecheck.check(lopsided, **MASKS)
    spoil(lopsided)
    lopsided.write_touchstone("lopsided.s4p")
    got, want = (lanecheck.check(each, **MASKS) for each in (lopsided, "lopsided.s4p"))
    assert_alike(got, want)
    assert got.warnings == [
        w.replace("lopsided.s4p", "<lopsided>") for w in want.warnings
    ]
    assert got.segments[0]["port_map"] == want.segments[0]["port_map"]
    assert got.warnings or got.segments[0]["port_map"] != sound.segments[0]["port_map"]


def test_doubts_are_warnings(flex):
    gain(flex)
    with pytest.warns(lanecheck.DataWarning, match="<flex>") as caught:
        assert not lanecheck.check(flex, **MASKS).passed
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore::lanecheck.DataWarning")
def test_what_a_model_left_out_stays_unknown():
    model = "cable:length=100mm,loss=1dB@1GHz,lanes=2"
    joined = lanecheck.check(lanecheck.cascade(model), **MASKS)
    direct = lanecheck.check(model, **MASKS)
    statuses = [
        {key: row.status for key, row in each.checks.items()}
        for each in (joined, direct)
    ]
    assert statuses[0] == statuses[1]
    invented = lanecheck.cascade("cable:length=100mm")
    bare = lanecheck.Network(invented.f, invented.s)
    assert (
        "placeholder"
        in lanecheck.check(invented, **MASKS).checks["insertion-loss"].caveat
    )
    assert lanecheck.check(bare, **MASKS).checks["insertion-loss"].caveat is None


def test_segment_keys_apply(lopsided):
    lopsided.write_touchstone("lopsided.s4p")
    keyed = lanecheck.Segment(lopsided, flip=True, repeat=2, reference="48ohm")
    got = lanecheck.cascade(keyed)
    want = lanecheck.cascade("lopsided.s4p:flip,repeat=2,reference=48ohm")
    np.testing.assert_allclose(got.s, want.s, atol=1e-9)
    assert abs(got.s - lanecheck.cascade(lopsided).s).max() > 0.1


def test_namesakes_stay_apart(flex, lopsided):
    lopsided.name = flex.name
    got = lanecheck.cascade([flex, lopsided])
    np.testing.assert_allclose(got.s, (flex**lopsided).s, atol=1e-9)


def test_mixed_mode(lopsided):
    want = lanecheck.check(lopsided, **MASKS)
    lopsided.se2gmm(p=2)
    with pytest.raises(lanecheck.Error, match="<lopsided>: it has common-mode ports"):
        lanecheck.check(lopsided, **MASKS)
    modes = lanecheck.Network(lopsided.f, lopsided.s, lopsided.z0)
    assert_alike(
        lanecheck.check(lanecheck.Segment(modes, as_="mixed-mode"), **MASKS), want
    )
    sdd = lanecheck.check(lopsided.subnetwork([0, 1]), **MASKS)
    assert sdd.lanes[0]["nyquist_loss_db"] == pytest.approx(
        want.lanes[0]["nyquist_loss_db"]
    )


def differential_modes(model):
    """The network and its Sdd, as scikit-rf's users cut it out."""
    made = lanecheck.cascade(model, band="0Hz:6GHz:20MHz")
    whole = skrf.Network(f=made.f, f_unit="Hz", s=made.s, z0=made.z0)
    modes = whole.copy()
    modes.se2gmm(p=whole.nports // 2)
    return whole, modes.subnetwork(list(range(whole.nports // 2)))


def return_loss(segment):
    return lanecheck.check(segment, **MASKS).checks["return-loss"].margin


@pytest.mark.parametrize("lanes", [1, 2])
@pytest.mark.parametrize("z0", [100, 50, 100 - 0.01j])
def test_differential_ports_are_taken_as_such(lanes, z0):
    whole, sdd = differential_modes(f"trace:width=0.3mm,lanes={lanes}")
    sdd.renormalize(z0)
    assert return_loss(sdd) == pytest.approx(return_loss(whole), abs=0.02)


def test_a_network_remembers_how_it_was_read():
    whole, sdd = differential_modes("trace:width=0.3mm,lanes=2")
    sdd.renormalize(50)
    skrf.Network(frequency=sdd.frequency, s=sdd.s, z0=50).write_touchstone("sdd.s4p")
    read = lanecheck.read("sdd.s4p", as_="differential")
    for network in (read, lanecheck.cascade(read)):
        assert return_loss(network) == pytest.approx(return_loss(whole), abs=0.02)


def test_port_names_are_held_against_the_pairing():
    whole, _ = differential_modes("cable:length=100mm,loss=1dB@1GHz,lanes=2")
    whole.port_names = 2 * ["D0_P", "D1_P", "D0_N", "D1_N"]
    with pytest.warns(lanecheck.DataWarning, match="by their port names"):
        lanecheck.check(whole, **MASKS)


@pytest.mark.filterwarnings("ignore::lanecheck.DataWarning")
@pytest.mark.parametrize("order", [[0, 1, 2, 3], [0, 2, 1, 3]])
def test_unknown_terms_survive_scikit_rf(flex, order):
    flex.subnetwork([0, 2]).write_touchstone("p.s2p")
    words = ["assemble", "p.s2p:at=1-2", "p.s2p:at=3-4", "-o", "two.s4p"]
    subprocess.run(["lanecheck", *words], check=True)
    network = skrf.Network("two.s4p")
    network.renumber([0, 1, 2, 3], order)
    assert_alike(lanecheck.check(network, **MASKS), lanecheck.check("two.s4p", **MASKS))
    assert not lanecheck.check(network, **MASKS).passed


def test_a_reference_that_comes_too_late_is_refused(flex):
    flex.z0 = 30 + 0.01j
    with pytest.raises(lanecheck.Error, match="already been applied"):
        lanecheck.check(lanecheck.Segment(flex, reference="50ohm"), **MASKS)


def test_slips_do_not_check_something_else(flex):
    with pytest.raises(TypeError, match="not a mapping"):
        lanecheck.check({"cable": flex}, **MASKS)
    with pytest.raises(lanecheck.Error, match="comma"):
        lanecheck.compare({"Molex, 30cm": "ffc"}, **MASKS)
    third = lanecheck.Segment("data/examples/flex.s20p", lanes=[3])
    assert len(lanecheck.check(third, **MASKS).lanes) == 1


@pytest.mark.parametrize(
    ("f", "s", "z0", "message"),
    [
        ([1, 2], np.zeros((3, 2, 2)), 50, "shape"),
        ([1, 2], np.zeros((2, 2, 3)), 50, "shape"),
        ([1, 2], np.zeros((2, 2, 2)), [50, 50, 50], "z0 needs"),
        ([2, 1], np.zeros((2, 2, 2)), 50, "out of order"),
        ([1, 2], np.full((2, 2, 2), np.nan), 50, "not finite"),
        ([1, 2], np.zeros((2, 2, 2)), [50, -50], "above 0 ohm"),
        ([1, 2], np.zeros((2, 2, 2)), np.nan, "finite"),
        ([], np.zeros((0, 2, 2)), 50, "frequencies"),
    ],
)
def test_bad_arrays_are_refused(f, s, z0, message):
    with pytest.raises(lanecheck.Error, match=message):
        lanecheck.Network(f, s, z0)
