format: 1
name: agilex3
title: Altera Agilex 3 board guidelines for D-PHY
signalling: dphy
rates: [1Mbps, 2.5Gbps]

# The guide's limits are for the board alone, without package or die, and do not change with the
# rate. Its mask formulas meet at their corners only with the frequency in GHz.
checks:
  - id: insertion-loss
    title: Insertion loss
    term: Sdd21
    at: 1.25GHz
    least: -6.8dB # the lossy edge of the Long reference channel, -6.3 +-0.5 dB
    basis: published
    source: &guide Altera, PCB Design Guidelines, Agilex 3 FPGAs and SoCs (853726), section 7

  - id: insertion-loss-5ghz
    title: Insertion loss
    term: Sdd21
    at: 5GHz
    least: -20.8dB # -20 +-0.8 dB
    basis: published
    source: *guide

  - id: return-loss
    title: Differential return loss
    term: [Sdd11, Sdd22]
    most: [[0Hz, -12dB], [1.875GHz, -12dB]]
    basis: published
    source: *guide

  - id: crosstalk-differential
    title: Differential crosstalk
    term: [Sdd11, Sdd21, Sdd12, Sdd22]
    lanes: other
    # Above 20 MHz, 7.54 F - 40.138.
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9872dB], [1.875GHz, -26.0005dB]]
    basis: published
    source: *guide

  - id: crosstalk-common
    title: Common-mode crosstalk
    term: [Scc11, Scc21, Scc12, Scc22]
    lanes: other
    # Above 20 MHz, 16.26 F - 40.325; above 1.25 GHz, 12.8 F - 36.
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9998dB], [1.25GHz, -20dB], [1.875GHz, -12dB]]
    basis: published
    source: *guide

  - id: intra-lane-coupling
    title: Intra-lane coupling
    term: [Scc21-Sdd21, Scc12-Sdd12] # assumed: the guide gives the limit but no formula
    most: [[0Hz, -20dB], [200MHz, -20dB]]
    basis: published
    source: Altera 853726, section 7, for the limit; the formula Scc21 - Sdd21 is assumed

  - id: mode-conversion
    title: Mode conversion
    term: [Sdc21, Scd21, Sdc12, Scd12]
    most: [[0Hz, -26dB], [1.875GHz, -26dB]]
    basis: published
    source: *guide

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 40mil
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    roles: [board, cable, none]
    least: 90ohm
    most: 110ohm
    advice: true
    basis: assumed
    source: Altera 853726, section 7, recommends 100 ohm; the 10 % is assumed

  - id: spacing-intra-lane
    title: Spacing within a pair
    measure: pair-spacing
    least: 3
    per: height
    advice: true
    basis: published
    source: &spacing >-
      Altera's Agilex 5 guides 821801 and 817561. The Agilex 3 guide has 5H within a pair and 3H
      between pairs, the other way round from those and from the physics

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    least: 5
    per: height
    advice: true
    basis: published
    source: *spacing

  - id: spacing-ground
    title: Ground isolation
    measure: ground-isolation
    least: 3
    per: height
    advice: true
    note: fill it with ground if the neighbour is single-ended at 200 MHz or more
    basis: published
    source: *guide

  - id: via-stub
    title: Via stub resonance
    measure: stub-resonance
    at: 5*rate
    advice: true
    note: back-drilling shortens a via's stub
    basis: assumed
    source: Altera 853726, section 7, suggests back-drilling; the frequency is assumed

  # include: dphy-eye
  # include: low-power
