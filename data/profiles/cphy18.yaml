format: 1
name: cphy18
title: MIPI C-PHY with eighteen wire states
signalling: cphy18
rates: [80Msps, 8Gsps]

checks:
  # include: cphy-masks

  - id: eye
    title: Eye
    measure: eye
    modes: [hs, lvhs, alp]
    shape: diamond
    height: 40mV # about each of the three thresholds
    width: 0.25UI
    basis: calibrated
    source: no 18-state mask is public; replace this one with your receiver's

  # With no equaliser, with the transmitter's, and with the receiver's CTLE.
  - id: top-rate
    title: Top rate for the channel's class
    measure: top-rate
    standard: [none, none, 5Gsps]
    advice: true
    note: the Short channel, whose loss is not public, reaches 7 Gsps
    basis: published
    source: Mixel's overview of C-PHY

  # include: low-power
