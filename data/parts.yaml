# Defaults of the vias and the discrete parts.
via:
  length: {value: 1mm, basis: assumed}
  # Without `planes`: one this far from each signal layer, and others at most `plane_pitch` apart.
  plane_height: {value: 0.12mm, basis: assumed, source: an ordinary prepreg}
  plane_pitch: {value: 0.5mm, basis: assumed, source: a 1.6 mm board of six to eight layers}
  pad_over_drill: {value: 0.25mm, basis: assumed}
  antipad_over_pad: {value: 0.3mm, basis: assumed}
  pitch_over_antipad: {value: 0.05mm, basis: assumed}
  backdrilled_stub: {value: 0.2mm, basis: assumed}
skew:
  dk: {value: 4, basis: assumed, source: FR-4}
shunt:
  c: {value: 0.5pF, basis: assumed, source: an ESD diode for high-speed lines with its pad}
stub:
  z: {value: 50ohm, basis: assumed}
  length: {value: 3mm, basis: assumed, source: the branch to a test point}
  dk: {value: 4, basis: assumed, source: FR-4}
connector:
  z: {value: 90ohm, basis: assumed, source: no figure was found for a named connector}
  delay: {value: 30ps, basis: assumed, source: about 5 mm of contact in its housing}
choke:
  z: {value: 90ohm, basis: assumed}
  r: {value: 2ohm, basis: assumed}
  cutoff:
    value: 3.5GHz
    basis: published
    source: ST's ECMF04-4HSWM10Y; two of its other filters have 2.2 and 6.4 GHz
  core_over_z:
    value: 5
    basis: assumed
    source: the common-mode impedance levels off at this multiple of its value at 100 MHz
