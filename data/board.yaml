# What is taken for granted when a link is extracted from a layout. All are assumed.
board:
  # Stands in for a missing stack-up, so that lengths can be turned into skew. It decides nothing else.
  guessed_thickness: 1.6mm
  guessed_prepreg: 0.11mm
  guessed_copper: 35um
  guessed_dk: 4.3
  guessed_df: 0.02 # also for a dielectric whose loss tangent is missing or 0
  # A void this far beyond the pad of one of the link's own vias, or beyond one of its own surface
  # pads, is an antipad or a deliberate cut-out.
  own_antipad: 0.6mm
  # A wire may graze the antipad of another via, which reaches this far beyond that via's pad, for
  # this length. A longer run of antipads is a slot.
  other_antipad: 0.35mm
  longest_graze: 1.5mm
  # Where the return current is taken to flow when no plane or ground lies near.
  distant_return: 2mm
  stub_via: 0.3pF # a via that the signal passes without using it
  # An edge of 200 ps, as impedance coupons are tested with, resolves about this much trace.
  impedance_window: 15mm
  # A spacing counts once a wire keeps to it for this long, so that a breakout does not.
  spacing_run: 5mm
# The check that every board gets, unless a profile has its own reference-plane.
reference-plane:
  # Less than the slot that the narrowest track cuts in a plane. A split is allowed no length.
  most: 0.3mm
