# D-PHY's ends, on top of common.yaml.
name: D-PHY
defaults:
  - {key: tx.swing, value: 200mV, basis: published, source: Agilex 5 and Efinix data sheets}
  - {key: tx.swing, when: worst, value: 140mV, basis: published, source: Agilex 5 and Efinix data sheets}
  - {key: tx.aggressor_swing, when: worst, value: 270mV, basis: published,
     source: Agilex 5 and Efinix data sheets}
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
