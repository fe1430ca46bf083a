# Synthetic: a clock and a data lane on a cable that is far too lossy.
name: lossy
profile: agilex3
rate: 2.5Gbps
clock: 1
eye: {bits: 1024}
segments:
  - {name: flex, model: cable, lanes: 2, length: 600mm, loss: 12dB@1.25GHz}
