# D-PHY's ends, on top of common.yaml.
name: D-PHY
defaults:
  - {key: tx.swing, value: 200mV, basis: published, source: Agilex 5 and Efinix data sheets}
  - {key: tx.swing, when: worst, value: 140mV, basis: published, source: Agilex 5 and Efinix data sheets}
  - {key: tx.aggressor_swing, when: worst, value: 270mV, basis: published,
     source: Agilex 5 and Efinix data sheets}

  - {key: tx.rise, value: 0.3UI, basis: assumed, source: the lowest of the worst-case edges}
  - {key: tx.rise, when: worst, above: 1.5Gbps, value: 0.35UI, basis: calibrated,
     source: "TI's TDES960 and Efinix allow 0.4 UI at the pins, which includes the pad"}
  - {key: tx.dj, value: 0.1UI, basis: assumed, source: half of the worst case}
  - {key: tx.rj, value: 0.003554UI, basis: assumed, source: 0.05 UI peak to peak at 1e-12}
  - {key: tx.dj, when: worst, value: 0.12UI, basis: calibrated,
     source: "TI's AWR1243 allows 0.3 UI in all at the pins; with that much here, a perfect channel fails"}
  - {key: tx.dj, when: worst, above: 1.5Gbps, value: 0.2UI, basis: published,
     source: "Tektronix, MIPI DevCon 2016"}
  - {key: tx.rj, when: worst, value: 0.007108UI, basis: derived,
     source: "0.1 UI peak to peak at 1e-12: Tektronix, MIPI DevCon 2016"}

  - {key: tx.c, value: 1pF, basis: assumed, source: Agilex 5 allows 2.6 pF}
  - {key: rx.c, value: 1pF, basis: assumed, source: Agilex 5 allows 2.6 pF}
  - {key: tx.c, above: 4.5Gbps, value: 0.5pF, basis: assumed, source: faster parts have smaller pads}
  - {key: rx.c, above: 4.5Gbps, value: 0.5pF, basis: assumed, source: faster parts have smaller pads}
  - {key: tx.c, when: worst, value: 2pF, basis: assumed, source: twice the typical pad}
  - {key: rx.c, when: worst, value: 2pF, basis: assumed, source: twice the typical pad}
  - {key: tx.c, when: worst, above: 4.5Gbps, value: 1pF, basis: assumed, source: twice the typical pad}
  - {key: rx.c, when: worst, above: 4.5Gbps, value: 1pF, basis: assumed, source: twice the typical pad}

  - {key: tx.deemphasis, above: 2.5Gbps, value: auto, basis: assumed, source: it came with v2.0's rates}
  - {key: rx.ctle, above: 4.5Gbps, value: auto, basis: assumed, source: it came with v3.0's rates}
  - {key: rx.dfe, above: 6Gbps, value: 2, basis: assumed, source: the overview suggests it above 6 Gbps}
  - {key: rx.deskew, when: forwarded, value: 0.5UI, basis: assumed,
     source: "no public figure; it reaches the middle of the nearest bit, and cannot tell a whole bit's slip"}
  - {key: rx.cdr_bandwidth, when: embedded, value: 4MHz, basis: assumed, source: no public figure}
  - {key: eye.training, when: embedded, value: "1010", basis: published,
     source: Mixel's overview of D-PHY and C-PHY features}
  - {key: eye.scrambler, when: embedded, value: x5, basis: assumed,
     source: "the overview prints x^6 for x^5, which is not primitive; PCIe has x^5 and the same seed"}

ctle:
  values: [-1.5dB, -3dB, -4.5dB, -6dB, -7.5dB, -9dB, -10.5dB, -12dB]
  at_nyquist: 0dB # so that amplification never buys a pass
  pole1: 1
  pole2: 4
  basis: assumed
  source: the reference equaliser is not public

# Each version has what those before it have.
versions:
  basis: published
  source: Mixel's overview of D-PHY and C-PHY features, which does not date half swing, the open receiver or LVLP
  list:
    - {name: v1.2, top_rate: 2.5Gbps, adds: [half_swing, unterminated, lvlp]}
    - {name: v2.0, top_rate: 4.5Gbps, adds: [deemphasis, ssc]}
    - {name: v2.1, top_rate: 4.5Gbps, adds: []}
    - {name: v2.5, top_rate: 4.5Gbps, adds: [alp]}
    - {name: v3.0, top_rate: 11Gbps, adds: [ctle]}
    - {name: v3.5, top_rate: 11Gbps, adds: [dfe, embedded]}
