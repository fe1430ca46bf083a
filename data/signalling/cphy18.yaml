# The ends of C-PHY with eighteen wire states, on top of common.yaml.
name: 18-state C-PHY
defaults:
  - {key: tx.swing, value: 500mV, basis: calibrated, source: the overview says about twice that of six states}
  - {key: tx.swing, when: worst, value: 350mV, basis: calibrated, source: twice that of six states}
  - {key: tx.aggressor_swing, when: worst, value: 620mV, basis: calibrated, source: twice that of six states}
  - {key: rx.star_c, value: 22pF, basis: assumed, source: no public figure}

  # The weak level is a sixth of the strongest, so the crossings scatter far more than with six states.
  - {key: tx.rise, value: 0.18UI, basis: calibrated, source: no public figure; 36 ps at 5 Gsps}
  - {key: tx.dj, value: 0.04UI, basis: calibrated, source: no public figure}
  - {key: tx.rj, value: 0.003554UI, basis: assumed, source: D-PHY's}
  - {key: tx.rise, when: worst, value: 0.2UI, basis: calibrated, source: no public figure}
  - {key: tx.dj, when: worst, value: 0.05UI, basis: calibrated, source: no public figure}
  - {key: tx.c, value: 0.35pF, basis: calibrated, source: no public figure}
  - {key: rx.c, value: 0.35pF, basis: calibrated, source: no public figure}
  - {key: tx.c, when: worst, value: 0.45pF, basis: calibrated, source: no public figure}
  - {key: rx.c, when: worst, value: 0.45pF, basis: calibrated, source: no public figure}
  - {key: rx.ctle, value: auto, basis: published, source: Mixel's overview of D-PHY and C-PHY features}

ctle:
  values: [-0.75dB, -1.5dB, -2.25dB, -3dB, -3.75dB, -4.5dB, -5.25dB, -6dB, -6.75dB, -7.5dB]
  at_nyquist: 3dB
  pole1: 4
  pole2: 8
  basis: calibrated
  source: the reference equaliser is not public; so small an eye needs fine steps and a wide band
# A second stage, whose gain at DC in dB is this share of the first's.
ctle_shelf:
  share: 0.3
  pole: 0.1
  basis: calibrated
  source: one stage leaves the skin effect's tail, which closes the eye of the Standard channel

versions:
  basis: published
  source: Mixel's overview of D-PHY and C-PHY features; the modes are assumed to be those of six states
  list:
    - {name: v3.0, top_rate: 7Gsps, adds: [ctle, ssc, unterminated, lvhs, lvlp, alp]}
