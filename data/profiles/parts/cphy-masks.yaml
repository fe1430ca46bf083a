  # D-PHY's limits at the symbol rate, on each of the pairs AB, BC and CA. Ordinary trios miss the
  # borrowed masks on crosstalk and mode conversion, so a miss is advice if the waveforms pass.
  - id: insertion-loss
    title: Insertion loss
    term: Sdd21
    at: 0.5*rate
    basis: assumed
    cases:
      - up_to: 4Gsps # the top rate that is published for the Long channel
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
    protects: &waveforms [eye, low-power]
    basis: assumed
    source: *scaled

  - id: crosstalk-common
    title: Common-mode crosstalk
    term: [Scc11, Scc21, Scc12, Scc22]
    lanes: other
    most: [[0Hz, -40dB], [20MHz, -40dB], [20MHz, -39.9998dB], [0.5*rate, -20dB], [0.75*rate, -12dB]]
    protects: *waveforms
    basis: assumed
    source: *scaled

  - id: mode-conversion # it also bounds the skew within a trio
    title: Mode conversion
    term: [Sdc21, Scd21, Sdc12, Scd12]
    most: [[0Hz, -26dB], [0.75*rate, -26dB]]
    protects: *waveforms
    basis: assumed
    source: *scaled
