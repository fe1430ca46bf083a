# Synthetic: one C-PHY trio.
name: trio
profile: cphy
rate: 1Gsps
eye: {bits: 1024}
segments:
  - {name: flex, model: cable, length: 50mm, loss: 0.5dB@1GHz}
