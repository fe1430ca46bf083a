format: 1
name: FR-4, two layers, 1.6 mm
source: Assumed, as an ordinary board.
layers:
  - {mask: 20um}
  - {copper: 35um}
  - {core: 1.51mm, material: fr4}
  - {copper: 35um}
  - {mask: 20um}
