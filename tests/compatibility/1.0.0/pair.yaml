# Synthetic: one short pair that passes, with every kind of segment.
format: 1
name: pair
profile: dphy
rate: 1Gbps
tx: {swing: 200mV, rise: 0.2UI, z: 100ohm, c: 1pF}
rx: {z: 100ohm, c: 1pF, ctle: off}
eye: {bits: 1024, seed: 3}
segments:
  - {name: main, model: trace, type: stripline, length: 20mm, width: 115um, spacing: 150um, height: 130um, material: fr408hr}
  - {name: via, model: via, stub: 0.4mm}
  - {name: mismatch, model: skew, intra: 1ps}
  - {name: flex, file: flex.s4p, role: cable, length: 50mm, flip: true}
  - {name: lead, model: cable, length: 30mm, loss: data-sheet.csv}
