# The defaults and constants of the cables that are modelled from their construction. No impedance or
# loss of a named FFC or FPC was found in public, so take your own cable's figures where you can.
ffc:
  pitch: {value: 0.5mm, basis: assumed}
  # The default width is pitch - gap - gap_over_pitch * pitch.
  gap: {value: 0.1mm, basis: published, source: "0.3 mm at a pitch of 0.5 mm: US patent 7399929"}
  gap_over_pitch: {value: 0.2, basis: assumed, source: gives 0.7 mm at a pitch of 1 mm}
  thickness: {value: 35um, basis: published, source: a maker's 0.12 mm in all, less two films}
  roughness: {value: 0.4um, basis: assumed}
  insulation: {value: 43um, basis: published, source: a maker's thinnest film}
  dk: {value: 3.2, basis: published, source: "PET, from a trade article's simulation"}
  df:
    value: 0.015
    basis: assumed
    source: that article has 0.002 for PET alone, but the lossier adhesive lies next to the copper
  # An impedance-controlled cable has a spacer, such as a foamed polyolefin, outside its film.
  film_under_spacer: {value: 50um, basis: assumed}
  spacer_dk: {value: 1.8, basis: assumed}
  spacer_df: {value: 0.002, basis: assumed}
  film_over_pitch_one: {value: 0.48, basis: assumed, source: gives about 100 ohm}
  film_over_pitch_both: {value: 0.7, basis: assumed, source: gives about 100 ohm}
  shield_resistivity: {value: 2.8e-8, basis: assumed, source: "ohm m, of aluminium foil"}
fpc:
  width_solid: {value: 65um, basis: assumed, source: gives about 100 ohm}
  width_hatched: {value: 85um, basis: assumed, source: gives about 100 ohm}
  width_none: {value: 250um, basis: assumed, source: gives about 100 ohm}
  spacing: {value: 100um, basis: assumed}
  ground_gap: {value: 150um, basis: assumed}
  ground_width: {value: 200um, basis: assumed}
  thickness:
    value: 18um
    basis: assumed
    source: a maker's usual copper is 35 um, but traces this narrow are etched from half of that
  roughness: {value: 0.4um, basis: assumed}
  height: {value: 50um, basis: assumed}
  coverlay: {value: 25um, basis: published, source: a maker's usual coverlay}
  adhesive: {value: 15um, basis: assumed, source: what is left over the copper of a 25 um sheet}
  dk: {value: 3.2, basis: published, source: polyimide in materials.yaml}
  df: {value: 0.004, basis: published, source: polyimide in materials.yaml}
  adhesive_dk: {value: 3.5, basis: assumed}
  adhesive_df: {value: 0.03, basis: assumed, source: an acrylic or epoxy adhesive}
  hatch_pitch: {value: 400um, basis: assumed}
  hatch_width: {value: 100um, basis: assumed}
  # These three are fitted to the cases fit-1 to fit-4 of scripts/peers/openems_hatch.py.
  hatch_depth: {value: 0.1, basis: calibrated}
  hatch_magnetic_weight: {value: 1.75, basis: calibrated}
  hatch_electric_weight: {value: 0.9, basis: calibrated}
  hatch_widest_opening: {value: 22, basis: calibrated, source: "in heights, the widest of those cases"}
coax:
  awg: {value: 40, basis: assumed}
  z: {value: 50ohm, basis: assumed}
  dk: {value: 2.05, basis: assumed, source: a solid fluoropolymer}
  df: {value: 0.0004, basis: assumed, source: a solid fluoropolymer}
  overall_diameter: {value: 1.2, basis: assumed, source: seven strands over the gauge's solid wire}
  effective_diameter: {value: 0.94, basis: assumed, source: of seven strands over their overall one}
  shield_resistance: {value: 0.25, basis: assumed, source: at 0 Hz over the centre conductor's}
  # Together these multiply the loss of smooth, solid metal by 1.6. How they share it is assumed.
  stranding:
    value: 1.3
    basis: calibrated
    source: >-
      the loss of RG178 (Pasternack, Qualwave) and of 1.13 mm coax (Siretta, Wellshow), quoted
      second-hand
  braid: {value: 2.5, basis: calibrated, source: the same}
  thinnest_published_awg: {value: 32, basis: published, source: that 1.13 mm coax}
