format: 1
name: rk3568
title: Rockchip RK3568 layout rules for D-PHY
extends: dphy

checks:
  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    least: 90ohm
    most: 110ohm
    basis: published
    source: &guide Rockchip's High Speed PCB Design Guide 1.0.0, table 10, quoted second-hand

  - id: skew-intra-lane
    title: Skew within a lane
    measure: intra-lane-skew
    most: 12mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 36mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: trace-length
    title: Trace length
    measure: trace-length
    most: 6in
    basis: published
    source: *guide

  - id: via-count
    title: Vias on a wire
    measure: via-count
    most: 4
    basis: published
    source: *guide

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    least: 3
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
