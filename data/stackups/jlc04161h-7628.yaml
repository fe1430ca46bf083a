format: 1
name: JLCPCB JLC04161H-7628, four layers, 1.6 mm
source: >-
  JLCPCB's figures, quoted second-hand. It gives no df: the laminate's is that of JITX's library,
  and the mask's is assumed.
layers:
  - {mask: 15um, beside: 30um, dk: 3.8}
  - {copper: 35um}
  - {prepreg: 0.2104mm, dk: 4.4, df: 0.0168}
  - {copper: 15.2um}
  - {core: 1.065mm, dk: 4.6, df: 0.0168}
  - {copper: 15.2um}
  - {prepreg: 0.2104mm, dk: 4.4, df: 0.0168}
  - {copper: 35um}
  - {mask: 15um, beside: 30um, dk: 3.8}
