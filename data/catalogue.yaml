# Ordinary cables by name. Each is a typical construction of its kind, and no maker's data sheet:
# the pitches and pin orders are those of the connectors, and all else is assumed, from cables.yaml.
# `usual_lanes` counts the pairs of the pin order, with the clock.
format: 1
cables:
  rpi-15pin:
    about: Raspberry Pi camera and display cable, 15 pins at 1 mm, unshielded
    model: ffc
    pitch: 1mm
    usual_lanes: 3
  rpi-22pin:
    about: 22 pins at 0.5 mm as on the Raspberry Pi 5, Zero and Compute Module, as a plain FFC
    model: ffc
    pitch: 0.5mm
    usual_lanes: 5
  ffc-05-shielded:
    about: impedance-controlled FFC at 0.5 mm, with foil on one side
    model: ffc
    pitch: 0.5mm
    shield: one
  ffc-05-shielded-both:
    about: impedance-controlled FFC at 0.5 mm, with foil on both sides
    model: ffc
    pitch: 0.5mm
    shield: both
  ffc-05-foil-wrapped:
    about: plain FFC at 0.5 mm wrapped in foil against EMI, with no impedance control
    model: ffc
    pitch: 0.5mm
    shield: both
    insulation: 100um
    dk: 3.2
  fpc-single:
    about: one-layer FPC, with ground traces beside each lane
    model: fpc
    layers: 1
  fpc-solid:
    about: two-layer FPC over a solid plane
    model: fpc
    plane: solid
  fpc-hatched:
    about: two-layer FPC over a cross-hatched plane
    model: fpc
    plane: hatched
  coax-36:
    about: 36 AWG micro-coax, for long runs
    model: coax
    awg: 36
  coax-40:
    about: 40 AWG micro-coax
    model: coax
    awg: 40
  coax-44:
    about: 44 AWG micro-coax, for hinges and gimbals
    model: coax
    awg: 44
