"""Each call against the command of the same name, and the arrays against the numbers."""

import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import lanecheck

MASKS = {"rate": "2Gbps", "checks": "masks"}
pytestmark = pytest.mark.filterwarnings("ignore::lanecheck.DataWarning")


def test_check_agrees_with_the_command(command, flex, path):
    tail = "ffc:length=200mm"
    result = lanecheck.check(
        [flex, tail], rate="2.5Gbps", profile="agilex3", settings={"tx.swing": "180mV"}
    )
    flags = "--rate 2.5Gbps --profile agilex3 --set tx.swing=180mV --no-fixes"
    (want,) = command("check", path, tail, *flags.split())
    assert (result.verdict, lanecheck.__version__) == (want["verdict"], want["version"])
    for row in want["checks"]:
        got = result.checks[row["id"]]
        assert got.status == row["status"]
        assert got.margin == pytest.approx(row.get("margin", np.nan), nan_ok=True)


def test_an_id_in_two_profiles_gives_the_gravest(flex):
    checks = lanecheck.check(flex, profile=["agilex3", "dphy"], **MASKS).checks
    both = [checks[f"{name}:insertion-loss"] for name in ("agilex3", "dphy")]
    assert both[0].margin > both[1].margin
    assert checks["insertion-loss"] == both[1]
    assert len(set(checks)) == len(checks)
    with pytest.raises(KeyError, match="dphy:return-loss"):
        checks["nothing"]


def test_curves_are_the_networks(lopsided):
    result = lanecheck.check(lopsided, profile="agilex3", **MASKS)
    lopsided.se2gmm(p=2)
    (loss,) = result.insertion_loss
    want = np.interp(loss.x, lopsided.f, 20 * np.log10(abs(lopsided.s[:, 1, 0])))
    np.testing.assert_allclose(loss.y, want, atol=0.05)
    (curve,), mask = result.curves("return-loss"), result.mask("return-loss")
    row = result.checks["return-loss"]
    assert np.interp(row.frequency_hz, curve.x, curve.y) == pytest.approx(
        row.value, abs=0.2
    )
    assert np.interp(row.frequency_hz, mask.x, mask.y) == pytest.approx(
        row.limit, abs=0.01
    )
    assert result.eye is None


def test_the_tdr_shows_a_lines_impedance():
    result = lanecheck.check("cable:length=300mm,loss=0.1dB@1GHz,z=85ohm", **MASKS)
    (curve,) = result.tdr()
    middle = result.lanes[0]["delay_s"] / 2
    assert np.interp(middle, curve.x, curve.y) == pytest.approx(85, abs=1.5)


def test_the_eye_is_open_where_its_numbers_say(flex):
    result = lanecheck.check(flex, rate="2Gbps")
    eye, numbers = result.eye, result.lanes[0]["eye"]
    assert eye.density.shape == (eye.volts.size, eye.ui.size)
    hit = eye.volts[eye.density[:, abs(eye.ui).argmin()] > 0]
    opening = hit[hit > 0].min() - hit[hit < 0].max()
    assert opening == pytest.approx(numbers["simulated_height_v"], rel=0.1)
    (contour,) = eye.contours[result.data["eye"]["ber"]]
    assert np.ptp(contour.y) == pytest.approx(numbers["height_v"], rel=0.1)
    copy = pickle.loads(pickle.dumps(result))
    np.testing.assert_array_equal(copy.eye.density, eye.density)
    assert repr(copy) == repr(result)


def test_a_result_shows_itself_and_names_stay_text(flex):
    result = lanecheck.check(flex, rate="2Gbps", name="<script>")
    page = result._repr_html_()
    assert page.count("data:image/svg+xml") == 2
    assert "return-loss" in page
    assert "&lt;script&gt;" in page
    study = lanecheck.compare({"<script>": "ffc:length=50mm"}, **MASKS)
    for shown in (page, study._repr_html_(), study[0]._repr_html_()):
        assert "<script>" not in shown


def test_compare_ranks_networks_among_the_rest(command, flex, path):
    candidates = {"twice": flex**flex, "file": path, "model": "ffc:length=2m"}
    study = lanecheck.compare(candidates, [flex, "_"], out="report", **MASKS)
    assert [result.name for result in study] == ["file", "twice", "model"]
    (want,) = command(
        "check", f"{path}:repeat=3", "--rate", "2Gbps", "--no-eye", "--no-fixes"
    )
    assert study[1].lanes[0]["nyquist_loss_db"] == pytest.approx(
        want["lanes"][0]["nyquist_loss_db"]
    )
    assert "No plots" not in Path("report/report.html").read_text()
    assert list(Path("report").glob("*/*/insertion-loss.svg"))


def test_resume_notices_other_numbers_under_the_same_name(flex):
    def run():
        study = lanecheck.compare([flex], out="report", resume=True, **MASKS)
        held = re.search(r"resumed: (\d)", " ".join(study.remarks))[1]
        return held, study[0].lanes[0]["nyquist_loss_db"]

    (_, loss), again = run(), run()
    assert again == ("1", loss)
    flex.s *= 0.5
    assert run() == ("0", pytest.approx(loss + 20 * np.log10(0.5)))


def test_an_unreadable_candidate_is_a_result(flex):
    study = lanecheck.compare([flex, "absent.s4p"], **MASKS)
    assert (study.verdict, study[0].verdict) == ("error", "pass")
    assert "absent.s4p" in study[1].error
    assert "absent.s4p" in repr(study)


def test_sweep_and_solve_scale_a_network(flex):
    line = lanecheck.Segment(flex, length="300mm")
    keys = {**MASKS, "profile": "agilex3"}
    solution = lanecheck.solve(line, "flex.length", within=("300mm", "2m"), **keys)
    assert solution.limited_by.startswith("insertion-loss")
    lengths = [solution.value, 1.05 * solution.value]
    study = lanecheck.sweep(line, {"flex.length": [f"{m}m" for m in lengths]}, **keys)
    assert [result.verdict for result in study] == ["pass", "fail"]
    assert study.values("flex.length") == pytest.approx(lengths)
    assert np.sign(study.margins(solution.limited_by)).tolist() == [1, -1]


def test_fixes_shorten_a_network(flex):
    keys = {**MASKS, "profile": "agilex3"}
    line = lanecheck.Segment(flex**flex**flex**flex, name="line", length="1200mm")
    result = lanecheck.check(line, fixes=True, **keys)
    flags = " ".join(fix["flags"] for fix in result.fixes if fix["verdict"] == "pass")
    length = re.search(r"line\.length=(\S+)", flags)[1]
    assert result.verdict == "fail"
    assert lanecheck.check(line, settings={"line.length": length}, **keys).passed


def test_solve_for_an_impedance(command):
    (want,) = command("solve", "trace:length=50mm", "--target", "100ohm")
    got = lanecheck.solve("trace:length=50mm", target="100ohm")
    assert got.value == pytest.approx(want["value"])
    with pytest.raises(lanecheck.Error, match="one question"):
        lanecheck.solve("trace", "rate", throughput="10Gbps")


def test_errors_have_the_librarys_message(flex):
    Path("bad.s2p").write_text(
        "# GHz S RI R 50\n1 0 0 1 0 1 0 0 0\n2 0 0 x 0 1 0 0 0\n"
    )
    with pytest.raises(lanecheck.Error, match="bad.s2p") as caught:
        lanecheck.read("bad.s2p")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.status, error.file, error.line) == ("format", "bad.s2p", 3)
    with pytest.raises(lanecheck.Error, match="rate"):
        lanecheck.check(flex, raet="2Gbps")
    with pytest.raises(lanecheck.Error, match="null"):
        lanecheck.check(flex, rate="2Gbps\0junk")
    with pytest.raises(TypeError, match="not int"):
        lanecheck.check([1], **MASKS)
    with pytest.raises(lanecheck.Error, match="no curves"):
        lanecheck.check(flex, curves=False, **MASKS).tdr()


def test_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    blocks = re.findall(r"^```python\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    assert len(blocks) > 3
    exec("\n".join(blocks), {})  # noqa: S102


def test_python_values_reach_their_keys(flex):
    keys = {"waive": {"flight-time": "the SoC allows it"}, **MASKS}
    (result,) = lanecheck.compare({"FFC, 600 mm": flex**flex}, **keys)
    assert result.name == "FFC, 600 mm"
    assert "the SoC allows it" in result.checks["flight-time"].note
    study = lanecheck.sweep(flex, {"dfe": np.arange(2)}, rate="2Gbps")
    assert [each.data["eye"]["equaliser"]["dfe_taps"] for each in study] == [0, 1]
    assert study.values("dfe").tolist() == [0, 1]
    with pytest.raises(TypeError, match="not a network"):
        lanecheck.check(lanecheck.Segment(flex, fixture=flex), **MASKS)
