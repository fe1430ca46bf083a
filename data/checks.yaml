# What each kind of check protects, in the sentence that the report shows for it. The key is the
# check's `kind` in the JSON: its `measure`, or for S-parameters their effect. A check in your own
# profile thus gets the sentence of its kind. These are explanations, and set no limit.
insertion-loss: >-
  Loss makes the signal smaller and spreads each symbol into the next (ISI), so this limit protects
  the height and width of the eye at the receiver.
return-loss: >-
  A change of impedance reflects part of each edge, and the echo lands on later symbols, so this
  limit protects the eye from ringing and ISI.
crosstalk-differential: >-
  Edges on a neighbouring lane couple into this one at the same end (NEXT) and at the other end
  (FEXT), so this limit protects the eye from noise and jitter that an equaliser does not remove.
crosstalk-common: >-
  Common-mode signals on a neighbouring lane, such as its large low-power edges, couple into this
  one, so this limit protects the receiver's common-mode range and its low-power thresholds.
intra-lane-coupling: >-
  In low-power mode each wire carries its own signal, so this limit keeps an edge on one wire from
  causing a glitch on another wire of the lane.
common-mode: >-
  Low-power signals and common-mode noise travel against the ground plane, so this limit protects
  the low-power levels and keeps common-mode noise from ringing along the lane.
mode-conversion: >-
  An imbalance between the wires turns the signal into common mode, and common-mode noise into
  signal, so this limit protects both the eye and the board's emissions (EMI).
s-parameter: >-
  This limit bounds an S-parameter of the whole channel, so that the signal arrives as the receiver
  expects it.
inter-lane-skew: >-
  Lanes that share a clock must arrive together, so this limit protects the receiver's set-up and
  hold time.
intra-lane-skew: >-
  If one wire of a lane is late, its edges slow down and part of the signal becomes common mode, so
  this limit protects the width of the eye and the board's emissions (EMI).
flight-time: >-
  Low-power signals are not terminated, and their echoes must die away within one state, so this
  limit protects the low-power timing, including bus turnaround.
differential-impedance: >-
  A pair whose impedance differs from the terminations reflects each edge, so this limit protects
  the return loss and the eye.
single-ended-impedance: >-
  Low-power and common-mode signals see each wire's impedance to ground, so this limit keeps them
  from reflecting and ringing.
pair-spacing: >-
  Wires that lie close together couple strongly, so this limit keeps a low-power edge on one wire
  from causing a glitch on the other.
lane-spacing: >-
  Coupling falls quickly with distance, so this limit protects each lane from its neighbours'
  crosstalk (NEXT and FEXT).
clearance: >-
  Other nets may swing much further than a MIPI lane does, so this limit protects the lane from
  their crosstalk.
ground-isolation: >-
  Ground copper close beside a trace lowers its impedance and can unbalance the pair, so this limit
  protects the impedance that the stack-up was designed for.
reference-plane: >-
  The return current flows in the plane under the trace, and a gap forces it round, so this limit
  protects against the reflections, crosstalk and emissions that the detour causes.
stub-resonance: >-
  The unused part of a via resonates and cuts a notch into the insertion loss, so this limit keeps
  the notch above the band that the signal uses.
cable-loss: >-
  The cable shares the loss budget with the boards, so this limit leaves enough of the budget for
  their traces.
trace-length: >-
  A trace's loss grows with its length, so this limit keeps the whole link within the loss that the
  chip's vendor has characterised.
via-count: >-
  Each via changes the impedance and the return path, so this limit keeps their reflections from
  adding up.
top-rate: >-
  Each class of channel has a published top rate for each kind of equaliser, so this limit shows
  whether a compliant transmitter and receiver are expected to work at your rate.
eye: >-
  The receiver needs a minimum voltage for a minimum time to decide each symbol, so this check
  protects the bit error ratio (BER) of the high-speed data.
low-power-high: >-
  The receiver must recognise a high level or a wake pulse, so this limit protects the link's
  ability to change state and start a burst.
low-power-low: >-
  The receiver must recognise a low level, so this limit protects the sequences that start and end
  each burst.
low-power-settling: >-
  Each low-power state must settle before the next one begins, so this limit keeps the receiver from
  missing a state.
low-power-glitch: >-
  A glitch on a quiet wire can look like a change of state, so this limit keeps the receiver from
  entering or leaving a mode by mistake.
