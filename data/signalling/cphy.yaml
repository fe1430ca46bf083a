# The ends of C-PHY with six wire states, on top of common.yaml.
name: C-PHY
defaults:
  # Into a 50 ohm star the strong level equals the common point, which Qualcomm's QCS9075 data sheet
  # (table 3-16) gives as 175 to 310 mV.
  - {key: tx.swing, value: 250mV, basis: calibrated, source: near the middle of QCS9075's range}
  - {key: tx.swing, when: worst, value: 175mV, basis: derived, source: QCS9075's least common point}
  - {key: tx.aggressor_swing, when: worst, value: 310mV, basis: derived,
     source: QCS9075's greatest common point}
  - {key: tx.z, value: 100ohm, basis: assumed, source: matched to the termination}
  - {key: rx.z, value: 100ohm, basis: published, source: "AMD UG863: 50 ohm a wire"}
  - {key: tx.z, when: worst, value: worst, basis: assumed, source: D-PHY's range}
  - {key: rx.z, when: worst, value: worst, basis: assumed, source: D-PHY's range}
  - {key: rx.star_c, value: 22pF, basis: assumed, source: no public figure}

  # QCS9075 allows 0.3 UI of total jitter at the pins. That includes the switching jitter, which the
  # edge and the pad already cause here.
  - {key: tx.rise, value: 0.25UI, basis: calibrated, source: no public figure; 100 ps at 2.5 Gsps}
  - {key: tx.dj, value: 0.05UI, basis: calibrated, source: half of the worst case}
  - {key: tx.rj, value: 0.003554UI, basis: assumed, source: D-PHY's}
  - {key: tx.rise, when: worst, value: 0.3UI, basis: calibrated, source: D-PHY's typical edge}
  - {key: tx.dj, when: worst, value: 0.1UI, basis: calibrated,
     source: what the edge and the random jitter leave of QCS9075's 0.3 UI}

  - {key: tx.c, value: 1pF, basis: assumed, source: D-PHY's}
  - {key: rx.c, value: 1pF, basis: assumed, source: D-PHY's}
  - {key: tx.c, above: 3.5Gsps, value: 0.5pF, basis: calibrated, source: parts of v2.0 have smaller pads}
  - {key: rx.c, above: 3.5Gsps, value: 0.5pF, basis: calibrated, source: parts of v2.0 have smaller pads}
  - {key: tx.c, when: worst, value: 1.5pF, basis: calibrated, source: half as much again}
  - {key: rx.c, when: worst, value: 1.5pF, basis: calibrated, source: half as much again}
  - {key: tx.c, when: worst, above: 3.5Gsps, value: 0.75pF, basis: calibrated, source: half as much again}
  - {key: rx.c, when: worst, above: 3.5Gsps, value: 0.75pF, basis: calibrated, source: half as much again}

  - {key: tx.deemphasis, above: 1.7Gsps, value: auto, basis: calibrated,
     source: the Standard channel's top rate without it}
  - {key: rx.ctle, above: 3.5Gsps, value: auto, basis: calibrated,
     source: the Standard channel's top rate without it}

ctle:
  values: [-1.5dB, -3dB, -4.5dB, -6dB, -7.5dB, -9dB, -10.5dB, -12dB]
  at_nyquist: 3dB
  pole1: 1
  pole2: 4
  basis: calibrated
  source: D-PHY's shapes; without gain, the weak level cannot cross the Long channel at 4 Gsps

# Each version has what those before it have.
versions:
  basis: published
  source: Mixel's overview of D-PHY and C-PHY features; spread spectrum is assumed
  list:
    - {name: v1.0, top_rate: 2.5Gsps, adds: [ssc]}
    - {name: v1.1, top_rate: 2.8Gsps, adds: [deemphasis, unterminated]}
    - {name: v1.2, top_rate: 3.5Gsps, adds: [lvhs, lvlp, alp]}
    - {name: v2.0, top_rate: 8Gsps, adds: [ctle]}
    - {name: v2.1, top_rate: 8Gsps, adds: []}
    - {name: v3.0, top_rate: 8Gsps, adds: []}
