# What the models take where they have no key, or where a default depends on other keys.
# All are assumed, as ordinary values, unless a source is named.
trace:
  resistivity: 1.7241e-8 # ohm m; published: annealed copper at 20 C, IEC 60028
  width: 130um # with the next three, about 100 ohm on FR-4
  spacing: 180um
  height: 100um
  thickness: 18um
  mask: 20um
  mask_dk: 3.8
  mask_df: 0.025
  roughness: 0.4um
  ground_gap: 200um
  lane_spacing_heights: 5 # published: the spacing that the Agilex 5 guides advise
