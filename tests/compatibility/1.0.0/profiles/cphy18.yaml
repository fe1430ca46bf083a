format: 1
name: cphy18
title: MIPI C-PHY with eighteen wire states
signalling: cphy18
rates: [80Msps, 8Gsps]

checks:
  # D-PHY's limits at the symbol rate, on each of the pairs AB, BC and CA.
  - id: insertion-loss
    title: Insertion loss
    term: Sdd21
    at: 0.5*rate
    basis: assumed
    cases:
      - up_to: 2.5Gsps
        least: long
        source: the lossy edge of the Long reference channel (Altera 821801), as for D-PHY
      - least: standard
        source: the lossy edge of the Standard reference channel (Altera 821801), as for D-PHY

  - id: return-loss
    title: Differential return loss
    term: [Sdd11, Sdd22]
    most: [[0Hz, -12dB], [0.75*rate, -12dB]]
    basis: assumed
    source: &scaled D-PHY's mask (Altera 853726, section 7), scaled to the symbol rate

  - id: crosstalk-differential
    title: Differential crosstalk
    term: [Sdd11, Sdd21, Sdd12, Sdd22]
    lanes: other
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9872dB], [0.75*rate, -26.0005dB]]
    basis: assumed
    source: *scaled

  - id: crosstalk-common
    title: Common-mode crosstalk
    term: [Scc11, Scc21, Scc12, Scc22]
    lanes: other
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9998dB], [0.5*rate, -20dB], [0.75*rate, -12dB]]
    basis: assumed
    source: *scaled

  - id: mode-conversion # it also bounds the skew within a trio
    title: Mode conversion
    term: [Sdc21, Scd21, Sdc12, Scd12]
    most: [[0Hz, -26dB], [0.75*rate, -26dB]]
    basis: assumed
    source: *scaled

  - id: eye
    title: Eye
    measure: eye
    modes: [hs, lvhs, alp]
    shape: diamond
    height: 40mV # about each of the three thresholds
    width: 0.3UI
    basis: assumed
    source: C-PHY's mask is not public; replace this one with your receiver's

  # With no equaliser, with the transmitter's, and with the receiver's CTLE.
  - id: top-rate
    title: Top rate for the channel's class
    measure: top-rate
    standard: [none, none, 5Gsps]
    advice: true
    note: the Short channel, whose loss is not public, reaches 7 Gsps
    basis: published
    source: Mixel's overview of C-PHY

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
