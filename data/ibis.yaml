# How an IBIS model becomes a linear equivalent, and when the fit earns a caveat.
load: {value: 100ohm, basis: published, source: the load at which D-PHY states VOD; Microchip SAM9X7 data sheet}
low_load: {value: 80ohm, basis: published, source: "the least termination: Microchip SAM9X7 data sheet"}
high_load: {value: 125ohm, basis: published, source: "the most termination: Microchip SAM9X7 data sheet"}
# The fit is tried on these, which it was not made from.
low_trial_load: {value: 50ohm, basis: assumed, source: half of the load}
high_trial_load: {value: 200ohm, basis: assumed, source: twice the load}

# What drives a receiver's termination if the transmitter has no IBIS model, on each wire.
common_mode: {value: 200mV, basis: assumed, source: a 400 mV driver into a matched load}
amplitude: {value: 100mV, basis: derived, source: half of the typical swing}

open_termination: {value: 2000ohm, basis: assumed, source: a clamp that draws less is leakage}
most_impedance: {value: 1000ohm, basis: assumed, source: stands for a current source; the most that tx.z takes}
least_rise: {value: 10%, basis: assumed, source: "of the tabled edge, if the pad alone is slower"}
ramp_load: {value: 50ohm, basis: assumed, source: the customary R_load of a ramp that gives none}

# A caveat is given past any of these.
swing_error: {value: 5%, basis: assumed, source: 10 mV of a 200 mV swing}
level_error: {value: 10%, basis: assumed, source: "of the step, between a waveform's ends and the I-V tables"}
edge_error: {value: 10%, basis: assumed, source: "of the step, at any instant"}
termination_error: {value: 10%, basis: assumed, source: "of the conductance, between the high and the low wire"}
most_swing: {value: 540mV, basis: assumed, source: twice the most VOD of D-PHY}
package_delay: {value: 0.2UI, basis: assumed, source: "past it, one L and C no longer stand for a line"}
