format: 1
name: OSH Park, four layers, 1.6 mm
source: >-
  OSH Park's thicknesses and prepreg dk, quoted second-hand. The df and the core's dk are those of
  fr408hr in materials.yaml, and the mask is assumed.
layers:
  - {mask: 20um}
  - {copper: 43.2um}
  - {prepreg: 0.1999mm, material: fr408hr, dk: 3.61}
  - {copper: 17.5um}
  - {core: 0.9906mm, material: fr408hr}
  - {copper: 17.5um}
  - {prepreg: 0.1999mm, material: fr408hr, dk: 3.61}
  - {copper: 43.2um}
  - {mask: 20um}
