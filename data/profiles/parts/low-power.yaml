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
    basis: derived
    # The 200 mV of interference that NXP and Rockchip publish holds only from 450 MHz up.
    source: the glitch that takes a high wire down to the receiver's least logic 1
    cases:
      - {modes: [lp], most: 320mV} # 1.2 V less 880 mV
      - {modes: [lvlp], most: 210mV} # 0.95 V less 740 mV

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
