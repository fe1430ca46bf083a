format: 1
name: versal-cphy
title: AMD Versal board guidelines for C-PHY
extends: cphy

checks:
  - id: impedance-differential
    title: Differential impedance
    measure: differential-impedance
    least: 90ohm
    most: 110ohm
    basis: published
    source: &guide AMD UG863 v1.11

  - id: impedance-single-ended
    title: Single-ended impedance
    measure: single-ended-impedance
    least: 45ohm
    most: 55ohm
    advice: true
    basis: assumed
    source: AMD UG863 v1.11 asks for 50 ohm a wire; the 10 % is assumed

  - id: skew-intra-lane
    title: Skew within a lane
    measure: intra-lane-skew
    most: 2ps
    note: the packages' delays count too; add their skew as a skew segment
    basis: published
    source: *guide

  - id: skew-inter-lane
    title: Skew between lanes
    measure: inter-lane-skew
    most: 160ps
    note: the packages' delays count too; add their skew as a skew segment
    basis: published
    source: *guide

  - id: spacing-intra-lane
    title: Spacing within a lane
    measure: pair-spacing
    least: 2.5
    per: width
    advice: true
    basis: published
    source: *guide

  - id: spacing-inter-lane
    title: Spacing between lanes
    measure: lane-spacing
    least: 5
    per: width
    advice: true
    basis: published
    source: *guide

  - id: spacing-other-signals
    title: Spacing to other signals
    measure: clearance
    least: 6
    per: width
    advice: true
    basis: published
    source: *guide
