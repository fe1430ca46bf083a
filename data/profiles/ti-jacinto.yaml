format: 1
name: ti-jacinto
title: TI Jacinto layout rules for D-PHY
extends: dphy

checks:
  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    least: 85ohm
    most: 115ohm
    basis: published
    source: &guide TI SPRACP4A, table 3-12, quoted second-hand

  - id: skew-intra-lane
    title: Skew within a lane
    measure: intra-lane-skew
    most: 0.02UI
    basis: published
    source: *guide

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 0.1UI
    basis: published
    source: *guide
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: trace-length
    title: Trace length
    measure: trace-length
    most: 10in
    basis: published
    source: *guide

  - id: via-count
    title: Vias on a wire
    measure: via-count
    most: 2
    basis: published
    source: *guide
