# The drivers of the low-power modes, for D-PHY and C-PHY alike. A key set by the user wins.
# The overview is Mixel's "Exploring the Latest Innovations in MIPI D-PHY and MIPI C-PHY".
- {key: lp.level, modes: [lp], value: 1.2V, basis: published, source: the overview}
- {key: lp.level, modes: [lvlp], value: 0.95V, basis: published, source: the overview}
- {key: lp.state, modes: [lp, lvlp], value: 50ns, basis: published, source: the overview}
- {key: lp.z, modes: [lp, lvlp], value: 110ohm, basis: published,
   source: "the least that the data sheets of Efinix's Ti90 and of ST allow"}
- {key: lp.rise, modes: [lp, lvlp], value: 5ns, basis: derived,
   source: "the fastest slew that Efinix (Ti90) and ST allow, 150 mV/ns, from 20 to 80 % of 1.2 V"}
- {key: lp.tolerance, modes: [lp, lvlp], value: 10%, basis: assumed,
   source: the customary band for a settling time}
- {key: alp.wake, modes: [alp], value: 100ns, basis: assumed,
   source: no public figure; two round trips of 4 m}
- {key: alp.rise, modes: [alp], value: 2ns, basis: assumed,
   source: no public figure; a low-power detector is far slower than the high-speed edge}
