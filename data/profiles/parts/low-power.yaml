  - id: lp-high
    title: Low-power high level
    measure: low-power-high
    basis: published
    cases:
      - modes: [lp]
        least: 880mV
        source: &receivers the data sheets of ST (DS11189), NXP's i.MX 8QuadXPlus and Rockchip's RK3588
      - {modes: [lvlp], least: 740mV, source: Qualcomm's QCS9075 data sheet (80-73417-1)}

  - id: lp-low
    title: Low-power low level
    measure: low-power-low
    modes: [lp, lvlp]
    most: 550mV
    basis: published
    source: *receivers

  - id: lp-settling
    title: Low-power settling
    measure: low-power-settling
    modes: [lp, lvlp]
    most: 50ns
    basis: derived
    source: one state of 50 ns (Mixel's overview of D-PHY and C-PHY)

  - id: lp-glitch
    title: Glitch on the quiet wire
    measure: low-power-glitch
    modes: [lp, lvlp]
    most: 200mV
    basis: derived
    source: >-
      NXP's and Rockchip's data sheets tolerate 200 mV of interference from 450 MHz up; a slower
      glitch of that size also stays within both thresholds

  - id: alp-wake
    title: Wake pulse
    measure: low-power-high
    modes: [alp]
    least: 70mV
    basis: assumed
    source: the wake detector must fire; replace it with your data sheet's threshold

  - id: alp-glitch
    title: Glitch on a sleeping lane
    measure: low-power-glitch
    modes: [alp]
    most: 40mV
    basis: assumed
    source: the wake detector must not fire; replace it with your data sheet's threshold
