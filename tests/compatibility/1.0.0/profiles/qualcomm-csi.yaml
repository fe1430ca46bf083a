format: 1
name: qualcomm-csi
title: Qualcomm routing constraints for MIPI CSI D-PHY
signalling: dphy
rates: [1Mbps, 2.5Gbps]

# A rate between two rows takes the next row up, whole, at that row's frequency. The table is not
# monotonic: a channel can pass at 2.5 Gbps and fail at 1.5.
checks:
  - id: insertion-loss
    title: Insertion loss
    term: Sdd21
    basis: published
    source: &guide Qualcomm 80-PV086-5P, MIPI_CSI D-PHY routing constraints
    cases:
      - {up_to: 0.5Gbps, at: 250MHz, least: -2.1dB}
      - {up_to: 0.75Gbps, at: 375MHz, least: -2.3dB}
      - {up_to: 1Gbps, at: 500MHz, least: -2.3dB}
      - {up_to: 1.5Gbps, at: 750MHz, least: -2.5dB}
      - {up_to: 2.1Gbps, at: 1.05GHz, least: -3.5dB}
      - {up_to: 2.5Gbps, at: 1.25GHz, least: -6.5dB}

  - id: cable-loss
    title: Cable loss
    measure: cable-loss
    basis: published
    source: *guide
    cases:
      - {up_to: 0.5Gbps, at: 250MHz, least: -1.0dB}
      - {up_to: 0.75Gbps, at: 375MHz, least: -1.15dB}
      - {up_to: 1Gbps, at: 500MHz, least: -1.4dB}
      - {up_to: 1.5Gbps, at: 750MHz, least: -1.8dB}
      - {up_to: 2.1Gbps, at: 1.05GHz, least: -2.3dB}
      - {up_to: 2.5Gbps, at: 1.25GHz, least: -3.5dB}

  # Each tier is a cable's greatest loss and the longest board trace beside it. The guide's example
  # cables are 3 and 6 inches long.
  - id: trace-length
    title: Trace length
    measure: trace-length
    basis: published
    source: *guide
    cases:
      - {up_to: 0.5Gbps, at: 250MHz, tiers: [[-0.5dB, 260mm], [-1.0dB, 190mm]]}
      - {up_to: 0.75Gbps, at: 375MHz, tiers: [[-0.7dB, 210mm], [-1.15dB, 155mm]]}
      - {up_to: 1Gbps, at: 500MHz, tiers: [[-0.75dB, 200mm], [-1.4dB, 125mm]]}
      - {up_to: 1.5Gbps, at: 750MHz, tiers: [[-0.9dB, 145mm], [-1.8dB, 60mm]]}
      - {up_to: 2.1Gbps, at: 1.05GHz, tiers: [[-1.3dB, 170mm], [-2.3dB, 90mm]]}
      - {up_to: 2.5Gbps, at: 1.25GHz, tiers: [[-2.1dB, 210mm], [-3.5dB, 150mm]]}

  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    roles: [board]
    least: 70ohm
    most: 100ohm
    note: &spread the range must also hold the spread of manufacture
    basis: published
    source: *guide

  - id: impedance-single-ended
    title: Single-ended impedance
    measure: single-ended-impedance
    roles: [board]
    least: 36ohm
    most: 52ohm
    note: *spread
    basis: published
    source: *guide

  - id: skew-intra-lane
    title: Skew within a lane
    measure: intra-lane-skew
    most: 0.7mm
    dk: 4.0 # assumed, unless the channel has its own
    basis: published
    source: *guide

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 1.4mm
    dk: 4.0
    basis: published
    source: *guide
    cases:
      - {clocking: embedded, skip: an embedded clock sets no limit on skew between lanes}
      - {clocking: forwarded}

  - id: spacing-intra-lane
    title: Spacing within a pair
    measure: pair-spacing
    least: 1
    per: width
    advice: true
    basis: published
    source: *guide

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    per: width
    advice: true
    basis: assumed
    source: Qualcomm 80-PV086-5P gives 1 and 1.5 widths; which rates take which is assumed
    cases:
      - {up_to: 1.5Gbps, least: 1}
      - {least: 1.5}

  - id: spacing-other-signals
    title: Spacing to other signals
    measure: clearance
    least: 2.5
    per: width
    advice: true
    basis: published
    source: *guide

  - id: eye
    title: Eye
    measure: eye
    modes: [hs, lvhs, alp]
    basis: assumed
    cases:
      - up_to: 1.5Gbps
        shape: rectangle
        height: 140mV
        width: 0.4UI
        deskew: false
        source: >-
          +-70 mV from Altera's Agilex 5 and Microchip's SAM9X7 data sheets; 0.2 UI of set-up and
          hold is published, but the rates that it holds for are assumed
      - shape: diamond
        height: 80mV
        width: 0.5UI
        source: +-40 mV is published up to 3.5 Gbps (Altera Agilex 5); the shape and width are assumed

  - id: lp-high
    title: Low-power high level
    measure: low-power-high
    basis: assumed
    source: a receiver's least logic 1; replace it with your data sheet's
    cases:
      - {modes: [lp], least: 880mV}
      - {modes: [lvlp], least: 740mV}

  - id: lp-low
    title: Low-power low level
    measure: low-power-low
    modes: [lp, lvlp]
    most: 550mV
    basis: assumed
    source: a receiver's greatest logic 0; replace it with your data sheet's

  - id: lp-settling
    title: Low-power settling
    measure: low-power-settling
    modes: [lp, lvlp]
    most: 50ns
    basis: derived
    source: one state of 50 ns (Mixel's overview of D-PHY and C-PHY)

  - id: lp-glitch
    title: Glitch on the quiet wire
    measure: low-power-glitch
    modes: [lp, lvlp]
    most: 200mV
    basis: assumed
    source: a glitch this small stays within both of a receiver's thresholds

  - id: alp-wake
    title: Wake pulse
    measure: low-power-high
    modes: [alp]
    least: 70mV
    basis: assumed
    source: the wake detector must fire; replace it with your data sheet's threshold

  - id: alp-glitch
    title: Glitch on a sleeping lane
    measure: low-power-glitch
    modes: [alp]
    most: 40mV
    basis: assumed
    source: the wake detector must not fire; replace it with your data sheet's threshold
