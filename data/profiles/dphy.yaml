format: 1
name: dphy
title: MIPI D-PHY at any rate, from public figures
signalling: dphy
rates: [80Mbps, 11Gbps]

# The masks are Altera's for 2.5 Gbps, with the corners at 1.25 and 1.875 GHz moved to 0.5 and 0.75
# times the rate.
checks:
  - id: insertion-loss
    title: Insertion loss
    term: Sdd21
    at: 0.5*rate
    basis: derived
    cases:
      - up_to: 2.5Gbps
        least: long
        source: the lossy edge of the Long reference channel (Altera 821801, 817561 and 853726)
      - up_to: 9Gbps
        least: standard
        source: the lossy edge of the Standard reference channel (Altera 821801 and 817561)
      - least: standard
        basis: assumed
        source: >-
          the lossy edge of the Standard reference channel; above 9 Gbps D-PHY needs the Short one,
          which has no public figure

  - id: return-loss
    title: Differential return loss
    term: [Sdd11, Sdd22]
    most: [[0Hz, -12dB], [0.75*rate, -12dB]]
    cases: &scaled
      - {rate: 2.5Gbps, basis: published, source: "Altera 853726, section 7"}
      - {basis: assumed, source: "Altera 853726, section 7, scaled from 2.5 Gbps"}

  - id: crosstalk-differential
    title: Differential crosstalk
    term: [Sdd11, Sdd21, Sdd12, Sdd22]
    lanes: other
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9872dB], [0.75*rate, -26.0005dB]]
    cases: *scaled

  - id: crosstalk-common
    title: Common-mode crosstalk
    term: [Scc11, Scc21, Scc12, Scc22]
    lanes: other
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9998dB], [0.5*rate, -20dB], [0.75*rate, -12dB]]
    protects: [eye, low-power] # unshielded camera cables miss it, and work
    cases: *scaled

  - id: intra-lane-coupling
    title: Intra-lane coupling
    term: [Scc21-Sdd21, Scc12-Sdd12] # assumed: the guide gives the limit but no formula
    most: [[0Hz, -20dB], [200MHz, -20dB]]
    protects: low-power # any common-mode choke misses it, so a miss is advice if low power works
    cases: *scaled

  - id: mode-conversion
    title: Mode conversion
    term: [Sdc21, Scd21, Sdc12, Scd12]
    most: [[0Hz, -26dB], [0.75*rate, -26dB]]
    cases: *scaled

  - id: flight-time
    title: Flight time
    measure: flight-time
    most: 2ns
    advice: true
    basis: published
    source: Intel AN 754
    note: this limit protects low-power timing, such as bus turnaround, and not the eye
    cases:
      - {modes: [alp], skip: "ALP mode reaches 4 m, and sets no limit on flight time"}
      - {}

  # include: dphy-eye
  # include: low-power
