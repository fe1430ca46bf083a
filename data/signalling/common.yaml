# What the ends of a link are like, whatever the signalling. The signalling's own file is read
# after this one, and holds its swing, edges, jitter, pads and CTLE.
#
# A `calibrated` value lies within the published bounds, and belongs to the one set with which the
# published operating points work. docs/eye.md lists them, and tests/eye/test_calibration.c holds them.
#
# Of the rows in `defaults` that apply, the last one for each key wins. A row applies at symbol
# rates over `above`, and only `when` the link has that feature.
defaults:
  - {key: tx.deemphasis, value: "off", basis: assumed, source: the signalling's own file turns it on}
  - {key: rx.ctle, value: "off", basis: assumed, source: likewise}
  - {key: rx.dfe, value: 0, basis: assumed, source: likewise}
  - {key: tx.z, value: 100ohm, basis: published, source: Microchip SAM9X7 data sheet}
  - {key: rx.z, value: 100ohm, basis: published, source: Microchip SAM9X7 data sheet}
  - {key: rx.dj, value: 0UI, basis: assumed, source: the mask's width covers it}
  - {key: rx.rj, value: 0UI, basis: assumed, source: the mask's width covers it}
  - {key: rx.noise, value: 0mV, basis: assumed, source: the mask's threshold covers it}
  - {key: eye.ber, value: 1e-12, basis: assumed, source: the usual target of serial links}

  - {key: tx.z, when: worst, value: worst, basis: published, source: Microchip SAM9X7 data sheet}
  - {key: rx.z, when: worst, value: worst, basis: published, source: Microchip SAM9X7 data sheet}

  - {key: tx.ssc_depth, when: ssc, value: 5000ppm, basis: published,
     source: Mixel's overview of D-PHY and C-PHY features}
  - {key: tx.ssc_rate, when: ssc, value: 33kHz, basis: published,
     source: "Mixel's overview of D-PHY and C-PHY features: 30 to 33 kHz"}

# What `worst` tries for tx.z and rx.z.
impedance_range: {least: 80ohm, most: 125ohm, basis: published, source: Microchip SAM9X7 data sheet}

# The factors on tx.swing.
half_swing: {scale: 0.5, basis: published, source: Mixel's overview of D-PHY and C-PHY features}
lvhs: {scale: 0.7, basis: assumed, source: the overview gives no figure}

# What `auto` tries besides off, from the least to the most. In each signalling's `ctle`, the values
# are gains at DC against the gain at half the symbol rate, and the poles multiples of that frequency.
deemphasis:
  values: [3.5dB, 7dB]
  basis: published
  source: Mixel's overview of D-PHY and C-PHY features; assumed for C-PHY
dfe:
  most_taps: 2
  basis: assumed
  source: the reference equaliser is not public
