format: 1
name: esp32p4
title: Espressif ESP32-P4 layout rules for D-PHY
extends: dphy

checks:
  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    least: 90ohm
    most: 110ohm
    basis: published
    source: &guide Espressif's ESP32-P4 Hardware Design Guidelines

  - id: skew-intra-lane
    title: Skew within a lane
    measure: intra-lane-skew
    most: 10mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 30mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    least: 2
    per: width
    advice: true
    basis: published
    source: *guide

  - id: spacing-other-signals
    title: Spacing to other signals
    measure: clearance
    least: 3
    per: width
    advice: true
    basis: published
    source: *guide
