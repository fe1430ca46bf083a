format: 1
name: ti-fpdlink
title: TI FPD-Link layout rules for D-PHY
extends: dphy

checks:
  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    least: 90ohm
    most: 110ohm
    basis: published
    source: TI's TDES954 data sheet

  - id: skew-intra-lane
    title: Skew within a lane
    measure: intra-lane-skew
    most: 5mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: &guide TI TIDUF06 (DS90UB953)

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 25mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    least: 3
    per: width
    advice: true
    basis: published
    source: *guide

  - id: via-count
    title: Vias on a wire
    measure: via-count
    most: 2
    basis: published
    source: TI's TDES954 data sheet
