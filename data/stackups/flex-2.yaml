format: 1
name: Polyimide flex, two layers
source: Assumed, as an ordinary flex. Each mask is a coverlay together with its adhesive.
layers:
  - {mask: 27.5um, dk: 3.3, df: 0.015}
  - {copper: 18um}
  - {core: 50um, material: polyimide}
  - {copper: 18um}
  - {mask: 27.5um, dk: 3.3, df: 0.015}
