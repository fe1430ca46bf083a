# The tutorial's link: a camera module, 50 cm of shielded FFC, and the synthetic carrier board.
name: pi-camera
profile: [dphy, qualcomm-csi]
link_frequency: 456MHz
segments:
  - {name: module, model: trace, length: 15mm, stackup: jlc04161h-3313, width: 0.15mm, spacing: 0.18mm}
  - {name: plug, model: connector}
  - {name: flex, model: ffc-05-shielded, length: 500mm}
  - {name: socket, model: connector}
  - {name: carrier, file: camera.kicad_pcb, from: J1}
