# Defaults of the lumped models. All are assumed, as ordinary values, unless a source is named.
via:
  pad_over_drill: 0.25mm
  antipad_over_pad: 0.3mm
  pitch_over_antipad: 0.05mm
  backdrilled_stub: 0.2mm
skew:
  dk: 4
