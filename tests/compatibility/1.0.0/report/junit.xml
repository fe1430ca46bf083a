<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="lanecheck" tests="8" failures="0" errors="0" skipped="3">
  <testsuite name="trace" tests="8" failures="0" errors="0" skipped="3">
    <testcase classname="trace" name="insertion-loss (dphy)"><system-out>pass: -0.46 dB against -3.46 dB, margin +3.00 dB at 500 MHz, lane 1</system-out></testcase>
    <testcase classname="trace" name="return-loss (dphy)"><system-out>pass: -36.4 dB against -12.0 dB, margin +24.4 dB at 200 MHz, lane 1, near end</system-out></testcase>
    <testcase classname="trace" name="crosstalk-differential (dphy)"><skipped message="skipped: the channel has one lane"/></testcase>
    <testcase classname="trace" name="crosstalk-common (dphy)"><skipped message="skipped: the channel has one lane"/></testcase>
    <testcase classname="trace" name="intra-lane-coupling (dphy)"><system-out>pass: -25.3 dB against -20.0 dB, margin +5.29 dB at 200 MHz, lane 1; single-ended near-end coupling, not judged, is -23.3 dB</system-out></testcase>
    <testcase classname="trace" name="mode-conversion (dphy)"><skipped message="skipped: no segment tells of mode conversion"/></testcase>
    <testcase classname="trace" name="flight-time (dphy)"><system-out>pass: 622 ps against 2 ns, margin +1.38 ns at 500 MHz, lane 1</system-out></testcase>
    <testcase classname="trace" name="eye (dphy)"><system-out>pass: 1.44 against 1.00, margin +0.44, lane 1</system-out></testcase>
  </testsuite>
</testsuites>
