format: 1
name: cphy
title: MIPI C-PHY with six wire states
signalling: cphy
rates: [80Msps, 8Gsps]

checks:
  # include: cphy-masks

  - id: eye
    title: Eye
    measure: eye
    modes: [hs, lvhs, alp]
    shape: diamond
    height: 80mV
    width: 0.5UI
    basis: assumed
    source: >-
      80 mV by 0.5 UI is published at 2.5 Gsps (Qualcomm QCS9075 data sheet, table 3-16); the shape and
      the other rates are assumed

  # With no equaliser, with the transmitter's, and with the receiver's CTLE.
  - id: top-rate
    title: Top rate for the channel's class
    measure: top-rate
    standard: [1.7Gsps, 3.5Gsps, 6Gsps]
    long: [1.3Gsps, 2.3Gsps, 4Gsps]
    advice: true
    note: the Short channel, whose loss is not public, reaches 2.5, 4.5 and 8 Gsps
    basis: published
    source: Mixel's overview of C-PHY; Keysight, MIPI DevCon 2019; Qualcomm, MIPI DevCon 2016

  # include: low-power
