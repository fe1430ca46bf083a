format: 1
name: agilex5
title: Altera Agilex 5 board guidelines for D-PHY
extends: dphy
rates: [80Mbps, 3.5Gbps]

# The loss limits are dphy's: the Long reference channel up to 2.5 Gbps, and Standard above.
checks:
  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    least: 90ohm
    most: 110ohm
    roles: [board, cable, none]
    advice: true
    basis: assumed
    source: Altera 821801 recommends 100 ohm; the 10 % is assumed

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 40mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: Altera 821801; its guide 817561 allows 50 mil
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: spacing-intra-lane
    title: Spacing within a lane
    measure: pair-spacing
    least: 3
    per: height
    advice: true
    basis: published
    source: &guide Altera's Agilex 5 guides 821801 and 817561

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    least: 5
    per: height
    advice: true
    basis: published
    source: *guide
