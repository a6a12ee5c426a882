# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Pontes Filho, J. D., Portela, M. M., Studart, T. M. C. and Souza Filho, F. A. (2019). A continuous
  drought probability monitoring system, CDPMS, based on copulas. Water 11(9), 1925. Chart 4 is
  from chapter 3 of Pontes Filho (2023), PhD thesis, Universidade Federal do Ceará.
caveat: We cannot explain our lower skill in December.
about:
  title: Continuous drought monitoring in Portugal
  authors: Pontes Filho, Portela, Studart and Souza Filho
  year: 2019
  link: https://doi.org/10.3390/w11091925
  question: >-
    Part of the way through the rainy season, can the rain so far tell whether it will end in
    drought? The paper says yes, and credits its statistical model, a copula.
claims:
  growth:
    claim: The forecast gains skill as the months of the rainy season come in.
    where: Abstract; section 4.4
    kind: description
    basis: substitute-data
    test: >-
      We follow the paper's protocol: thresholds from the whole record, and copulas fitted without
      the season that is forecast. The measure is the slope of the pooled Brier skill for moderate
      drought against the months known. Intervals resample whole seasons. In the control, the last
      month makes each season's total unforeseeable.
    chosen: after
    holds_if:
      the gain in skill per month: {above: 0, margin: 0.03}
  reference:
    claim: From rain alone, the system foresees drought better than a fixed chance of 20% does.
    where: Sections 4.4 and 6
    kind: description
    basis: substitute-data
    test: >-
      We take the same Brier skill, averaged over the months, with the same interval and control.
    chosen: after
    holds_if:
      the mean skill: {above: 0, margin: 0.03}
  copula:
    claim: >-
      The system owes its skill to the copula's power to model complex dependence between the rain
      of different intervals.
    where: Abstract
    kind: explanation
    basis: substitute-data
    test: >-
      Under the paper's protocol we compare its skill with that of two simpler forecasts: a count of
      the past seasons whose remaining months would fall short, and the Gaussian copula alone. A
      gain must be about a tenth of the paper's mean skill to matter. In the null worlds the months
      are independent, so that there is no dependence to model beyond the sum.
    chosen: after
    holds_if:
      the gain in skill over the count: {above: 0, margin: 0.03}
      the gain over the Gaussian copula: {above: 0, margin: 0.03}
  regions:
    claim: The system anticipates which places will end the season in drought.
    where: Sections 4.3 and 6
    kind: description
    basis: substitute-data
    test: >-
      Within each season we pair every gauge that ended in moderate drought with every gauge that
      did not, and ask which had the higher probability two months before the end. The interval
      resamples seasons. In the control, the last month makes each season's total unforeseeable.
    chosen: after
    holds_if:
      the share of pairs in the right order (%): {above: 50, margin: 10}
  alerts_inform:
    claim: >-
      Its probabilities can support drought alerts; in two example seasons, by the end of January.
    where: Abstract; sections 4.3 and 5.2
    kind: description
    basis: substitute-data
    test: >-
      The paper sets no rule for an alert. We call a probability above one half, two months before
      the end, an alert, and count the alerts that ended in moderate drought. From their share we
      subtract the share of all seasons that did. The interval resamples seasons. In the control,
      the last month makes each season's total unforeseeable. If that leaves no alert, it scores
      zero.
    chosen: after
    holds_if:
      that difference, in points,: {above: 0, margin: 10}
  intensity:
    claim: It is less sure of the more intense classes of drought than of the moderate one.
    where: Section 6
    kind: description
    basis: substitute-data
    test: >-
      We subtract the pooled skill for extreme drought from that for moderate drought. In a short
      record, the seasons below a fitted threshold can be more or fewer than the class's nominal
      share. So we give the copula the share of past seasons that lie below the threshold. In the
      control, the last month makes each season's total unforeseeable.
    chosen: after
    holds_if:
      the loss of skill: {above: 0, margin: 0.03}
retired_claims: [alerts]
against:
  - claim: Figure 5 dates a widespread drought to 2012/13. In IPMA's mainland series that season was wet, and the one before it dry.
    needs: portugal
    lines: |
      >>> from dronelib.data import portugal
      >>> rain = portugal.load().data.areal
      >>> [round(float(rain.sel(time=slice(f"{y}-10", f"{y + 1}-03")).sum())) for y in (2011, 2012)]
      [328, 805]
  - claim: >-
      In our copy, Table 2 has Frank's copula with the sign of θ reversed, so that a positive θ would
      mean negative dependence. Table 6 pairs θ = 1.75 with τ = 0.19, which fits the usual form.
    lines: |
      >>> from math import expm1, log1p
      >>> theta = 1.75
      >>> printed = log1p(expm1(theta / 2) ** 2 / expm1(theta)) / theta  # at u = v = 0.5
      >>> round(printed, 2), printed < 0.5 * 0.5
      (0.2, True)
substitute: >-
  SNIRH gauges with 30 to 70 seasons each stand in for the paper's 45 gauges of 100 seasons. Only
  Adorigo is in both sets.
unlike_original: >-
  Only 10 of the 45 gauges were open in 1918. The authors filled the gaps from gauges that they do
  not list, so even SNIRH's own records need not agree within rounding.
exhibits:
  Figure 1: ""
  Figure 2: {diagram: It is our own diagram of the same steps.}
  Table 1: {basis: theory}
  Table 2:
    basis: theory
    note: >-
      The lesson evaluates each formula, and requires it to agree with pyvinecopulib. We give Frank's
      in the usual form. The printed one has the opposite sign of θ.
  Table 3: ""
  Figure 3: ""
  Table 4: The paper names no distribution for the thresholds; we take Pearson III.
  Figure 4: ""
  Figure 5: {substitute: "Our records end by 2005, so we map an earlier dry season."}
  Table 5: ""
  Figure 6: ""
  Figure 7: ""
  Table 6: &areal {substitute: "IPMA's mean for the mainland stands in for the gauge RG07."}
  Figure 8: *areal
  Figure 9: *areal
layouts:
  Table 1:
    title: The classes of drought.
    heads: [class]
    rows: [moderate, severe, extreme]
    ours: [classes.csv]
    columns:
      probability: {from: classes, key: "{0}", ours: "{0}, probability"}
      SPI below: {from: class_limits, key: "{0}", ours: "{0}, spi"}
  Table 2:
    title: >-
      The five families of copulas. Φ and T are the normal and Student's distribution functions, of
      two variables where they have the correlation ρ.
    heads: [family]
    rows: [Gumbel, Frank, Clayton, Gaussian, Student t]
    from: family_classes
    ours: [copula_families.csv]
    columns:
      class: {key: "{0}"}
      C(u, v): {key: "{0}, formula"}
      range: {key: "{0}, range"}
  Table 3:
    title: The gauges, with their positions in degrees.
    heads: [gauge]
    from: gauges
    ours: [gauges_by_id.csv]
    other_rows: true
    columns: {name: {}, code: {}, lat: {}, lon: {}}
  Table 4:
    title: The rain from October to March, in mm, below which each class of drought begins.
    heads: [gauge]
    from: thresholds
    ours: [thresholds.csv]
    same_rows: gauges_by_id.csv
    other_rows: true
    columns: {moderate: {}, severe: {}, extreme: {}}
  Table 5:
    title: The Brier skill for moderate drought, when n months of the season are known.
    heads: [gauge]
    from: skill
    ours: [skill.csv]
    same_rows: gauges_by_id.csv
    other_rows: true
    foot: {label: average, from: [mean_skill, column_means]}
    columns:
      n = 1: {key: "{0}, 1", foot: "1"}
      n = 2: {key: "{0}, 2", foot: "2"}
      n = 3: {key: "{0}, 3", foot: "3"}
      n = 4: {key: "{0}, 4", foot: "4"}
      n = 5: {key: "{0}, 5", foot: "5"}
      average: {from: row_means, key: "{0}", ours: "{0}, mean", foot: all}
  Table 6:
    title: The copula at one place, when n months of the season are known.
    heads: [n]
    from: site_fit
    ours: [site_copulas.csv]
    columns:
      family: {from: copulas, key: "{0}, name", ours: "{0}, family"}
      θ or ρ: {key: "{0}, theta"}
      ν: {from: copulas, key: "{0}, nu"}
      model τ: {from: model_tau, key: "{0}", ours: "{0}, model_tau"}
      empirical τ: {key: "{0}, empirical_tau"}
      AIC: {key: "{0}, aic"}
  Figure 9:
    title: The chance of drought in 2017/18, when n months are known. The thesis prints it as its Chart 4.
    heads: [class]
    from: site_risk
    ours: [site_season.csv]
    key_columns: 2
    columns:
      n = 1: {key: "{0}, 1", ours: "{0}, 1, copula_alone"}
      n = 2: {key: "{0}, 2", ours: "{0}, 2, copula_alone"}
      n = 3: {key: "{0}, 3", ours: "{0}, 3, copula_alone"}
      n = 4: {key: "{0}, 4", ours: "{0}, 4, copula_alone"}
      n = 5: {key: "{0}, 5", ours: "{0}, 5, copula_alone"}
inputs:
  family_classes: # Table 2
    values: {Gumbel: Archimedean, Frank: Archimedean, Clayton: Archimedean, Gaussian: elliptical, Student t: elliptical}
  class_limits: # Table 1
    values: {moderate: -0.84, severe: -1.28, extreme: -1.65}
  gauges: # Table 3
    table: |
      gauge,name,code,lat,lon
      RG01,Merufe,01G/03UG,42.0180,-8.3890
      RG02,Travancas,03N/01G,41.8280,-7.3056
      RG03,Leonte,03I/03UG,41.7650,-8.1470
      RG04,Soutelo (Chaves),03L/02UG,41.7530,-7.5348
      RG05,Campo de Víboras,04R/03UG,41.5240,-6.5580
      RG06,Cabeceiras de Basto,04J/06UG,41.5127,-7.9792
      RG07,Santa Marta da Montanha,04K/02G,41.5008,-7.7460
      RG08,Folgares,06N/01C,41.3032,-7.2828
      RG09,Carviçais,06P/02UG,41.1790,-6.8900
      RG10,Moncorvo,06O/04UG,41.1650,-7.0510
      RG11,Adorigo,07L/01U,41.1460,-7.6070
      RG12,Pindelo dos Milagres,09J/02U,40.8060,-7.9630
      RG13,Freixedas,09O/02U,40.6880,-7.1630
      RG14,Gouveia,11L/01UG,40.4940,-7.5930
      RG15,Santo Varão,12F/02C,40.1840,-8.6020
      RG16,Góis,13I/01G,40.1568,-8.1133
      RG17,Soure,13F/01G,40.0521,-8.6250
      RG18,Penha Garcia,13O/01UG,40.0420,-7.0180
      RG19,Alvaiázere,15G/01UG,39.8270,-8.3810
      RG20,Ladoeiro,14N/02UG,39.8269,-7.2660
      RG21,Nisa,16L/03UG,39.5160,-7.6690
      RG22,Castelo de Vide,17M/01G,39.4116,-7.4525
      RG23,Pernes,17F/01UG,39.3910,-8.6630
      RG24,Bemposta,17I/02UG,39.3490,-8.1410
      RG25,Alter do Chão,18L/01UG,39.2182,-7.6844
      RG26,Pragança,18C/01G,39.1990,-9.0640
      RG27,Pavia,20I/01G,38.8965,-8.0136
      RG28,Caia (Monte Caldeiras),20O/02UG,38.8873,-7.0898
      RG29,Santo Estevão,20E/02UG,38.8600,-8.7460
      RG30,Estremoz,20L/01G,38.8416,-7.6159
      RG31,Colares (Sarrazola),21A/01C,38.8020,-9.4570
      RG32,Évora-Monte,21K/02UG,38.7690,-7.7161
      RG33,São Manços,23K/01UG,38.4605,-7.7505
      RG34,Barragem de Pego do Altar,23G/01C,38.4196,-8.3952
      RG35,Amieira,24L/01C,38.2793,-7.5605
      RG36,Barrancos,25P/01UG,38.1321,-7.0013
      RG37,Santa Vitória,26I/01UG,37.9645,-8.0227
      RG38,Serpa,26L/01UG,37.9426,-7.6038
      RG39,Relíquias,27G/01G,37.7030,-8.4825
      RG40,Castro Verde,27I/01G,37.6976,-8.0933
      RG41,Mértola,28L/01UG,37.6371,-7.6619
      RG42,Rosário (Almodôvar),28I/02U,37.6020,-8.0810
      RG43,Barragem de Mira,28G/01C,37.5101,-8.4433
      RG44,Santa Catarina (Tavira),31K/01UG,37.1487,-7.7847
      RG45,Valverde,31E/03C,37.0820,-8.7180
  copulas: # Table 6
    table: |
      months_known,family,theta,nu,name
      1,frank,1.75,,Frank
      2,gaussian,0.60,,Gaussian
      3,student,0.76,30,Student t
      4,gaussian,0.91,,Gaussian
      5,gaussian,0.96,,Gaussian
  monthly_rain: # Chart 4, mm
    values: {1: 43.1, 2: 40.4, 3: 173.0, 4: 109.0, 5: 58.6, 6: 273.5}
numbers:
  classes:
    where: Table 1
    what: probability of the class
    basis: theory
    reason: Closed form, within rounding.
    values: {moderate: 0.20, severe: 0.10, extreme: 0.05}
  season_share:
    where: Sections 1 and 2.1.1
    what: share of the year's rain in the season (%)
    basis: substitute-data
    absolute: 5
    rival: {absolute: 15}
    reason: The text rounds to five points, and so do we. North is above 40°N and south below 39°N.
    values: {all: 80, north: 70, south: 85}
  thresholds:
    where: Table 4
    what: threshold (mm)
    basis: substitute-data
    sites: true
    reason: The same gauge over other years, within our interval from resampling seasons.
    missing: &needs_gauge Needs the SNIRH record of this gauge.
    table: |
      gauge,moderate,severe,extreme
      RG01,745.2,550.6,411.7
      RG02,429.9,351.9,297.6
      RG03,1250.0,933.9,701.4
      RG04,338.9,272.4,228.7
      RG05,252.7,212.2,189.9
      RG06,624.0,467.6,350.5
      RG07,774.4,614.7,500.8
      RG08,250.9,197.3,158.8
      RG09,290.0,221.5,172.2
      RG10,225.0,175.0,137.3
      RG11,280.2,223.0,182.2
      RG12,601.4,479.3,393.2
      RG13,311.6,232.8,170.6
      RG14,517.3,419.1,345.1
      RG15,446.4,361.0,294.2
      RG16,557.5,449.0,364.9
      RG17,415.4,320.1,246.6
      RG18,383.7,310.8,255.6
      RG19,586.6,468.6,378.5
      RG20,288.6,234.7,194.2
      RG21,331.5,256.7,199.4
      RG22,370.7,284.5,221.8
      RG23,379.6,288.8,218.2
      RG24,307.4,226.9,165.0
      RG25,269.9,190.0,126.2
      RG26,442.1,357.1,294.9
      RG27,245.4,181.4,132.1
      RG28,228.6,169.4,122.5
      RG29,272.3,208.9,160.4
      RG30,281.6,208.1,151.8
      RG31,371.7,309.3,263.1
      RG32,265.6,201.5,152.4
      RG33,238.9,178.1,130.7
      RG34,269.6,214.9,174.6
      RG35,256.2,202.4,162.6
      RG36,260.6,204.4,160.0
      RG37,251.9,197.7,155.9
      RG38,237.9,182.4,140.6
      RG39,311.3,242.3,191.1
      RG40,267.9,215.7,175.7
      RG41,184.5,146.8,120.9
      RG42,284.4,223.2,176.3
      RG43,292.3,225.8,173.2
      RG44,318.5,239.5,180.3
      RG45,289.5,229.0,182.3
  skill:
    where: Table 5
    what: Brier skill, by gauge and months known
    basis: substitute-data
    sites: true
    reason: The same gauge over other years, within our interval from resampling seasons.
    missing: *needs_gauge
    table: |
      gauge,1,2,3,4,5
      RG01,0.15,0.27,0.46,0.57,0.69
      RG02,-0.02,0.10,0.13,0.37,0.55
      RG03,0.05,0.19,0.47,0.63,0.83
      RG04,0.04,0.10,0.25,0.44,0.65
      RG05,0.00,0.18,0.35,0.51,0.65
      RG06,0.15,0.27,0.44,0.55,0.77
      RG07,0.06,0.18,0.35,0.52,0.66
      RG08,0.04,0.11,0.23,0.41,0.56
      RG09,-0.03,0.25,0.27,0.53,0.62
      RG10,0.01,0.16,0.22,0.41,0.52
      RG11,0.02,0.14,0.22,0.53,0.64
      RG12,0.01,0.13,0.28,0.44,0.59
      RG13,-0.03,0.14,0.39,0.71,0.79
      RG14,0.00,0.11,0.23,0.52,0.66
      RG15,0.02,0.19,0.32,0.44,0.70
      RG16,0.01,0.11,0.23,0.50,0.73
      RG17,0.02,0.13,0.31,0.54,0.81
      RG18,0.00,0.12,0.23,0.44,0.58
      RG19,-0.02,0.09,0.21,0.50,0.70
      RG20,0.01,0.07,0.21,0.33,0.65
      RG21,0.01,0.10,0.29,0.42,0.74
      RG22,0.00,0.13,0.31,0.47,0.69
      RG23,0.01,0.31,0.44,0.74,0.83
      RG24,0.03,0.23,0.38,0.56,0.81
      RG25,0.02,0.15,0.30,0.57,0.73
      RG26,-0.05,0.12,0.25,0.60,0.78
      RG27,0.03,0.17,0.30,0.41,0.67
      RG28,0.03,0.18,0.29,0.47,0.72
      RG29,0.02,0.10,0.14,0.41,0.55
      RG30,-0.04,0.11,0.27,0.40,0.54
      RG31,0.03,0.07,0.24,0.51,0.73
      RG32,0.05,0.15,0.25,0.49,0.62
      RG33,0.08,0.21,0.37,0.48,0.67
      RG34,0.01,0.13,0.27,0.41,0.68
      RG35,0.01,0.11,0.32,0.57,0.71
      RG36,0.04,0.19,0.29,0.54,0.68
      RG37,-0.01,0.14,0.29,0.57,0.84
      RG38,0.07,0.24,0.31,0.48,0.57
      RG39,0.04,0.17,0.15,0.54,0.71
      RG40,0.03,0.13,0.31,0.61,0.80
      RG41,0.10,0.28,0.47,0.70,0.81
      RG42,0.07,0.16,0.42,0.66,0.78
      RG43,0.08,0.20,0.37,0.54,0.70
      RG44,0.03,0.08,0.35,0.66,0.82
      RG45,0.01,0.14,0.19,0.47,0.76
  mean_skill:
    where: Table 5
    what: mean Brier skill, by months known
    basis: substitute-data
    reason: Within our interval from resampling seasons.
    cause: We cannot explain this miss. The review tries the place and the period of our gauges.
    values: {1: 0.03, 2: 0.16, 3: 0.30, 4: 0.51, 5: 0.70}
  column_means:
    where: Table 5
    what: mean over gauges, from the table's rows
    basis: published-inputs
    absolute: 0.005
    reason: &entries The entries are rounded too.
    scored_elsewhere: ["[1-5]"]
    values: {1: 0.03, 2: 0.16, 3: 0.30, 4: 0.51, 5: 0.70, all: 0.34}
  row_means:
    where: Table 5
    what: mean over months, from the table's columns
    basis: published-inputs
    absolute: 0.005
    reason: *entries
    values: {RG01: 0.43, RG02: 0.23, RG03: 0.44, RG04: 0.30, RG05: 0.34, RG06: 0.44, RG07: 0.35, RG08: 0.27, RG09: 0.33, RG10: 0.27, RG11: 0.31, RG12: 0.29, RG13: 0.40, RG14: 0.30, RG15: 0.33, RG16: 0.32, RG17: 0.36, RG18: 0.27, RG19: 0.29, RG20: 0.25, RG21: 0.31, RG22: 0.32, RG23: 0.47, RG24: 0.40, RG25: 0.35, RG26: 0.34, RG27: 0.32, RG28: 0.34, RG29: 0.24, RG30: 0.25, RG31: 0.32, RG32: 0.31, RG33: 0.36, RG34: 0.30, RG35: 0.34, RG36: 0.35, RG37: 0.36, RG38: 0.33, RG39: 0.32, RG40: 0.37, RG41: 0.47, RG42: 0.42, RG43: 0.38, RG44: 0.39, RG45: 0.32}
  counts:
    where: Section 4.4
    what: gauges after one month, from Table 5
    basis: published-inputs
    reason: A count.
    values: {negative skill: 7, skill of 0.07 or more: 7}
  families:
    where: Section 4.2
    what: share of gauges choosing a copula (%), by months known
    basis: substitute-data
    reason: Within our exact binomial interval.
    cause: AIC tells these families apart poorly in 30 to 70 seasons, and all but one of our gauges are other ones.
    values:
      1, Frank: 31
      1, Clayton: 38
      1, survival Clayton: 4
      1, Gumbel: 18
      1, Gaussian: 9
      5, Frank: 7
      3, elliptical: 60
      4, elliptical: 60
      5, elliptical: 60
  model_tau:
    where: Table 6
    what: model τ from its parameter, by months known
    basis: published-inputs
    reason: Within what the rounding of the parameter allows.
    values: {1: 0.19, 2: 0.41, 3: 0.55, 4: 0.72, 5: 0.83}
  site_fit:
    where: Table 6
    what: fit at RG07, by months known
    basis: substitute-data
    relative: 0.25
    reason: Within our tolerance of 25%.
    missing: &needs_rg07 Needs the SNIRH record of Santa Marta da Montanha (RG07).
    table: |
      months_known,theta,empirical_tau,aic
      1,1.75,0.19,-6.16
      2,0.60,0.40,-37.86
      3,0.76,0.53,-75.34
      4,0.91,0.72,-161.84
      5,0.96,0.83,-251.14
  site_dependent:
    where: Table 6
    what: months at RG07 whose τ has p below 0.05
    basis: substitute-data
    reason: A count.
    missing: *needs_rg07
    value: 5
  site_risk:
    where: Figure 9 (Chart 4)
    what: probability at RG07 in 2017/18, by class and months known
    basis: substitute-data
    relative: 0.25
    reason: Within our tolerance of 25%.
    missing: *needs_rg07
    scored_elsewhere: ["severe, *", "extreme, *"]
    table: |
      class,1,2,3,4,5
      moderate,0.31,0.57,0.56,0.71,0.97
      severe,0.16,0.36,0.30,0.31,0.61
      extreme,0.08,0.21,0.13,0.09,0.14
  chart_rows:
    where: Chart 4
    what: probability from the moderate row and Table 6, by class and months known
    basis: published-inputs
    reason: Within what the rounding of the moderate row and of the parameter allows.
    table: |
      class,1,2,3,4,5
      severe,0.16,0.36,0.30,0.31,0.61
      extreme,0.08,0.21,0.13,0.09,0.14
  chart_totals:
    where: Chart 4
    what: rain so far (mm), from the monthly row
    basis: published-inputs
    reason: A sum.
    values: {1: 43.1, 2: 83.5, 3: 256.5, 4: 365.5, 5: 424.1, 6: 697.6}
  chart_thresholds:
    where: Chart 4
    what: threshold at RG07 (mm), against Table 4
    basis: published-inputs
    absolute: 0.05
    reason: Table 4 is rounded to 0.1 mm.
    values: {moderate: 779.93, severe: 618.83, extreme: 503.49}
    known:
      - relative: 0.01
        verdict: differs
        cause: >-
          Chart 4's thresholds are those of a fit without the 2017/18 season, to judge by the
          notebook's reconstruction. That is the right way to forecast it; the text does not say so.
