# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Pontes Filho, J. D. A. (2023). Multivariate analysis of spatio-temporal droughts: a way to advance
  drought planning and management. PhD thesis, Universidade Federal do Ceará. Chapter 4.
caveat: >-
  Seven of our twelve regions have 45 years and about ten events, which give very wide intervals.
about:
  title: Drought frequency in Ceará
  authors: Pontes Filho
  year: 2023
  link: https://www.mdpi.com/2073-4441/12/3/834
  note: We worked from chapter 4 of this PhD thesis.
  link_is: a journal version
  question: >-
    How rare was the drought that began in 2012 in the Brazilian state of Ceará? The thesis says
    that it comes once in about 240 years.
claims:
  record:
    claim: >-
      Averaged over the regions, no recorded drought was rarer than that of 2012 in length and
      severity together.
    where: Section 4.6
    kind: description
    basis: substitute-data
    test: >-
      In the regions with a long record, we rate the event that holds each year and average its AND
      period over the regions. We divide the average for 2012 by the greatest average before 2011.
      The interval resamples the same stretches of years in all regions, and refits the
      distributions. In the control, 2012 is an ordinary year of a simulated index.
    chosen: after
    holds_if:
      that ratio: {above: 1}
  period:
    claim: Its joint return period is of the order of 240 years.
    where: Sections 4.6 and 6
    kind: description
    basis: substitute-data
    test: >-
      In the same regions we divide our mean AND period by the mean of the thesis's Table 6 for
      them, with the same interval and control.
    chosen: after
    holds_if:
      that ratio: {above: 0.5, below: 2}
  everywhere:
    claim: The drought was long and severe in every region.
    where: Sections 4.5.1 and 4.6
    kind: description
    basis: substitute-data
    test: >-
      We take its least duration and its least severity over all regions, on the years that they all
      share, so that one calibration serves all. We ask for four years, and a severity of 3, which
      are about twice the thesis's means. In the control, 2012 is an ordinary year of a simulated
      index.
    chosen: after
    holds_if:
      the least duration, in years,: {above: 3.5}
      the least severity: {above: 3}
  pattern:
    claim: It was more severe in some regions than in others, as the thesis's Table 4 has it.
    where: Sections 4.5.1 and 4.6
    kind: description
    basis: substitute-data
    test: >-
      On the same years, we correlate our severity of the 2012 event with the thesis's over the
      regions. Neighbouring regions are alike, so Fisher's interval would be too narrow. We take its
      width from the worst droughts of many simulated records, whose patterns are as smooth as ours.
      The control is one such drought.
    chosen: after
    holds_if:
      the correlation: {above: 0.5}
  joint_is_rarer:
    claim: Duration and severity together make the drought rarer than either does alone.
    where: Section 4.6
    kind: theory
    basis: theory
    test: >-
      Events that are both as long and as severe are among those that are as long, so they cannot be
      more frequent. We check this with the thesis's own distributions: in each region we divide the
      AND period of its 2012 drought by the longer of the two single periods.
    chosen: after
    holds_if:
      the least such ratio: {above: 1}
  tail:
    claim: >-
      Duration and severity are most closely tied in the largest droughts, which calls for a Gumbel
      or survival Clayton copula.
    where: Section 4.6
    kind: explanation
    basis: substitute-data
    test: >-
      In the long records we subtract the AIC of the better of those two copulas from that of the
      better of the Gaussian and the Frank, and average over regions. A difference of 2 in AIC is
      the least that is usually taken to matter. The interval resamples the same stretches of years
      in all regions, and refits the distributions. Each null world pairs one region's own durations and
      severities by a Gaussian copula with the same τ.
    chosen: after
    holds_if:
      that advantage in AIC: {above: 0, margin: 2}
  north:
    claim: The north is less exposed to a drought like that of 2012 than the centre and the south.
    where: Section 4.5.2
    kind: description
    basis: substitute-data
    test: >-
      Among the long records, we divide the median AND period of the northern regions, HR01 to HR07,
      for a duration of 6 and a severity of 6 by that of the others. The interval resamples the same
      stretches of years in all regions, and refits the distributions. The control is a simulated
      index with one climate everywhere.
    chosen: after
    holds_if:
      that ratio: {above: 1, margin: 0.25}
  no_trend:
    claim: Outside HR05 and HR09, the yearly SPI shows no significant trend.
    where: Section 4.5.2
    kind: description
    basis: substitute-data
    test: >-
      The other long records move together, so our main reading takes their mean as one series, and
      applies the Mann–Kendall test. We also test each of the other regions by itself, as the thesis
      does, and take the lowest p-value. In the control the index falls by one standard deviation
      over the record.
    chosen: after
    holds_if:
      its p-value: {above: 0.05}
  no_memory:
    claim: Keeping one value a year makes the SPI independent, as a frequency analysis requires.
    where: Section 4.5.2
    kind: description
    basis: substitute-data
    test: >-
      The thesis judges by the autocorrelation of single regions. We correlate each year of the same
      mean series with the next, with Fisher's interval, and take up to 0.15 as negligible. In the
      control that correlation is 0.3.
    chosen: after
    holds_if:
      that correlation: {below: 0.15}
retired_claims: [regional, stationary, bivariate]
against:
  - claim: Table 5 gives HR05 a survival Clayton copula with θ = 2.28 and τ = 0.56. For that family τ = θ/(θ + 2).
    lines: |
      >>> round(2.28 / (2.28 + 2), 2)
      0.53
  - claim: The text gives a mean AND period of 240 years, with the greatest in HR05. Table 6's column says otherwise.
    lines: |
      >>> periods = [155, 124, 157, 234, 313, 136, 499, 188, 193, 215, 309, 171]
      >>> sum(periods) / 12, f"HR{periods.index(max(periods)) + 1:02d}"
      (224.5, 'HR07')
      >>> (sum(periods) - periods[4] + 499) / 12
      240.0
substitute: FUNCEME's gauges from 1974, and 18 older gauges from 1912 in five regions, stand in for ANA's gauges of 1911–2018.
unlike_original: >-
  ANA has revised its archive since, and the thesis does not list its gauges, so even ANA's records
  need not agree within rounding.
on_original:
  exhibits:
    Figure 11: It needs the ocean indices, which only a run on the pinned data draws.
    Figure 12: It needs the reservoirs' volumes, which only a run on the pinned data draws.
exhibits:
  Figure 10: The reservoirs are not drawn, as we lack their positions.
  Figure 11: ""
  Figure 12: {substitute: Three reservoirs stand in for the storage of each region.}
  Figure 13: {diagram: It is our own made-up series.}
  Figure 14: {substitute: "FUNCEME's gauges are averaged by us, for 1974–2018."}
  Figure 15: ""
  Table 4: ""
  Figure 16: ""
  Table 5: ""
  Figure 17: {note: "The thesis shows HR04."}
  Figure 18: ""
  Table 6: ""
  Figure 19: ""
layouts:
  Table 4:
    title: >-
      The droughts of each region; CV is the standard deviation over the mean. The thesis has 108
      years everywhere, and the last column has ours. Our two columns of 2012 are calibrated on the
      years that all regions share, and the others on a region's whole record. So the 2012 drought can
      exceed the longest or the most severe.
    heads: [region]
    from: statistics
    ours: [statistics.csv]
    columns:
      events: {from: record}
      years between: {key: "{0}, interarrival"}
      longest: {from: record}
      duration of 2012: {from: case, key: "{0}, duration", ours: "{0}, duration of 2012"}
      mean duration: {}
      duration CV: {}
      most severe: {from: record}
      severity of 2012: {from: case, key: "{0}, severity", ours: "{0}, severity of 2012"}
      mean severity: {}
      severity CV: {}
      our years: {key: "{0}, years"}
  Table 5:
    title: The log-normal distribution of a drought's duration, the distribution of its severity, and the copula that joins them.
    heads: [region]
    from: parameters
    ours: [laws.csv]
    columns:
      duration μ: {key: "{0}, mu"}
      duration σ: {key: "{0}, sigma"}
      severity: {key: "{0}, lambda", as: "exponential (λ = {})", ours: "{0}, severity"}
      copula: {from: copulas}
      θ: {from: copulas, key: "{0}, theta"}
      τ: {key: "{0}, tau"}
  Table 6:
    title: >-
      The return period of the 2012 drought in years, by its duration, by its severity, by either
      (OR) and by both (AND); and its rank among the region's droughts. We rate the drought as it
      stands in a region's whole record, which can differ by a year from that of Table 4.
    heads: [region]
    from: periods
    ours: [case.csv, statistics.csv]
    columns:
      last year: {from: end, key: "{0}", ours: "{0}, end"}
      period by duration: {key: "{0}, duration"}
      period by severity: {key: "{0}, severity"}
      OR period: {key: "{0}, OR"}
      AND period: {key: "{0}, AND"}
      rank by duration: {from: ranks, key: "{0}, duration", ours: "{0}, rank_duration"}
      rank by severity: {from: ranks, key: "{0}, severity", ours: "{0}, rank_severity"}
      joint rank: {from: ranks, key: "{0}, joint", ours: "{0}, rank_joint"}
      our years: {key: "{0}, years"}
inputs:
  copulas: # Table 5; rotation 180 is the survival form
    table: |
      region,family,rotation,theta,copula
      HR01,gumbel,0,2.26,Gumbel
      HR02,clayton,180,1.78,survival Clayton
      HR03,gumbel,0,2.38,Gumbel
      HR04,clayton,180,2.56,survival Clayton
      HR05,clayton,180,2.28,survival Clayton
      HR06,clayton,180,1.70,survival Clayton
      HR07,clayton,180,1.56,survival Clayton
      HR08,clayton,180,2.32,survival Clayton
      HR09,clayton,180,2.33,survival Clayton
      HR10,clayton,180,1.90,survival Clayton
      HR11,clayton,180,2.23,survival Clayton
      HR12,clayton,180,3.20,survival Clayton
  years: # 1911 to 2018
    value: 108
numbers:
  record:
    where: Table 4
    what: over the whole record
    sites: true
    basis: substitute-data
    relative: 0.25
    reason: From our lengthened record, within our tolerance of 25%.
    cause: &few_gauges Before 1974 our regional mean rests on 18 gauges, partly gap-filled.
    missing: &needs_long Needs a record from about 1911; we have one for the five Jaguaribe regions only.
    table: |
      region,events,longest,most severe
      HR01,25,6,5.10
      HR02,26,6,5.06
      HR03,26,6,5.11
      HR04,25,6,6.01
      HR05,24,6,7.47
      HR06,26,6,4.85
      HR07,26,7,5.38
      HR08,22,10,6.76
      HR09,22,6,7.07
      HR10,23,7,6.24
      HR11,23,7,7.54
      HR12,23,7,5.88
  case:
    where: Table 4
    what: the 2012 event
    basis: substitute-data
    sites: true
    relative: 0.25
    reason: Within our tolerance of 25%.
    cause: &calibration Our SPI is calibrated on 1974–2018, and one year near zero ends or extends a run.
    table: |
      region,duration,severity
      HR01,5,5.10
      HR02,5,4.27
      HR03,5,5.11
      HR04,6,6.01
      HR05,6,7.47
      HR06,5,4.85
      HR07,7,5.38
      HR08,7,6.76
      HR09,6,7.07
      HR10,7,6.24
      HR11,7,7.54
      HR12,7,5.88
  statistics:
    where: Table 4
    what: all events
    basis: substitute-data
    sites: true
    scored_elsewhere: ["*, interarrival"]
    reason: &resampled Within our interval from resampling events.
    cause: &short Our gauges are other ones, and seven regions have 45 of the thesis's 108 years.
    table: |
      region,interarrival,mean duration,duration CV,mean severity,severity CV
      HR01,4.32,2.08,0.71,1.69,0.91
      HR02,4.15,2.00,0.85,1.65,0.93
      HR03,4.15,2.00,0.82,1.64,0.91
      HR04,4.32,2.04,0.74,1.73,0.95
      HR05,4.5,2.04,0.73,1.85,0.95
      HR06,4.15,2.00,0.85,1.69,0.93
      HR07,4.15,1.96,0.82,1.62,0.98
      HR08,4.91,2.64,0.90,1.92,1.01
      HR09,4.91,2.36,0.77,1.99,0.91
      HR10,4.7,2.39,0.76,1.85,0.89
      HR11,4.7,2.43,0.71,1.85,0.97
      HR12,4.7,2.43,0.79,1.83,0.94
  parameters:
    where: Table 5
    what: log-normal duration, exponential severity and the copula's τ
    basis: substitute-data
    sites: true
    scored_elsewhere: ["*, lambda", "*, tau"]
    reason: *resampled
    cause: *short
    table: |
      region,mu,sigma,lambda,tau
      HR01,0.53,0.61,0.59,0.56
      HR02,0.43,0.67,0.61,0.47
      HR03,0.44,0.65,0.61,0.58
      HR04,0.49,0.64,0.58,0.56
      HR05,0.50,0.63,0.54,0.56
      HR06,0.43,0.67,0.59,0.46
      HR07,0.43,0.64,0.62,0.44
      HR08,0.65,0.77,0.52,0.54
      HR09,0.60,0.7,0.50,0.54
      HR10,0.62,0.70,0.54,0.49
      HR11,0.66,0.68,0.54,0.53
      HR12,0.62,0.71,0.55,0.62
  periods:
    where: Table 6
    what: return period of the 2012 event (years), from our data
    basis: substitute-data
    sites: true
    reason: Within our interval from resampling events, which is wide, so this is weak support.
    cause: *short
    table: &table_6 |
      region,duration,severity,OR,AND
      HR01,113,88,72,155
      HR02,106,56,52,124
      HR03,115,94,77,157
      HR04,206,141,131,234
      HR05,223,254,191,313
      HR06,106,73,63,136
      HR07,465,117,115,499
      HR08,106,165,98,188
      HR09,111,168,102,193
      HR10,161,136,112,215
      HR11,160,275,150,309
      HR12,152,119,110,171
  end:
    where: Table 6
    what: last year of the 2012 event
    basis: substitute-data
    sites: true
    rival: {absolute: 3}
    absolute: 1
    reason: Within our tolerance of one year.
    cause: Our SPI has other years of calibration, and one year near zero ends or extends a run.
    values: {HR01: 2016, HR02: 2016, HR03: 2016, HR04: 2017, HR05: 2017, HR06: 2016, HR07: 2018, HR08: 2018, HR09: 2017, HR10: 2018, HR11: 2018, HR12: 2018}
  ranks:
    where: Table 6
    what: rank of the 2012 event
    basis: substitute-data
    sites: true
    rival: {absolute: 3}
    absolute: 1
    reason: From our lengthened record, within one rank.
    cause: *few_gauges
    missing: *needs_long
    table: |
      region,duration,severity,joint
      HR01,2,1,2
      HR02,3,3,3
      HR03,3,1,3
      HR04,1,1,1
      HR05,1,1,1
      HR06,3,1,3
      HR07,1,1,1
      HR08,2,1,2
      HR09,1,1,1
      HR10,1,1,1
      HR11,1,1,1
      HR12,1,1,1
  state:
    where: Sections 4.3 and 4.6
    what: the state's rain
    basis: substitute-data
    relative: 0.15
    reason: Within our tolerance of 15%.
    cause: Summed from 2009, where Figure 11 begins, our deficit is close to the printed one, which may be the end of that curve.
    values: {mean (mm a year): 800.6, deficit (mm): 1225, deficit (years of rain): 1.5}
  storage:
    where: Section 4.3
    what: fall in storage from 2011 to 2016 (%)
    basis: substitute-data
    absolute: 10
    reason: Within our tolerance of ten points.
    cause: We have three reservoirs, not the state's total; and the thesis may mean points of capacity.
    value: 63
  trends:
    where: Section 4.5.2
    what: regions with a falling trend at the 5% level
    basis: substitute-data
    reason: A count.
    missing: Needs all twelve regions from 1911. HR05 and HR09 are not among our five long records.
    value: 2
  earlier_events:
    where: Section 4.6
    what: mean joint return period (years)
    basis: substitute-data
    relative: 0.5
    reason: Within our tolerance of 50%.
    missing: Needs all twelve regions from 1911.
    values: {1951: 145, 1978: 135}
  periods_from_tables:
    where: Table 6
    what: return period (years) recomputed from the thesis's own Tables 4 and 5
    basis: published-inputs
    relative: 0.01
    reason: >-
      Within 1%, with the printed parameters taken as exact. This checks the thesis's arithmetic, and
      uses none of our data.
    table: *table_6
    known:
      - items: ["HR05, OR", "HR05, AND"]
        relative: 0.05
        verdict: differs
        cause: Table 6 follows from HR05's printed τ but not from its θ; the slip is counted once, under Table 5.
  tau_from_theta:
    where: Table 5
    what: τ from θ
    basis: published-inputs
    absolute: 0.001
    reason: The rounding of θ moves τ by 0.001 at most.
    values: {HR01: 0.56, HR02: 0.47, HR03: 0.58, HR04: 0.56, HR05: 0.56, HR06: 0.46, HR07: 0.44, HR08: 0.54, HR09: 0.54, HR10: 0.49, HR11: 0.53, HR12: 0.62}
    known:
      - items: [HR05]
        absolute: 0.03
        verdict: erratum
        cause: Table 5 gives HR05 θ = 2.28 and τ = 0.56, but that θ has τ = 0.53.
  rate_from_mean:
    where: Table 5
    what: λ from the mean severity of Table 4
    basis: published-inputs
    absolute: 0.002
    reason: The rounding of the mean moves λ by 0.002 at most.
    values: {HR01: 0.59, HR02: 0.61, HR03: 0.61, HR04: 0.58, HR05: 0.54, HR06: 0.59, HR07: 0.62, HR08: 0.52, HR09: 0.50, HR10: 0.54, HR11: 0.54, HR12: 0.55}
  interarrival_from_count:
    where: Table 4
    what: years between events, from their number
    basis: published-inputs
    reason: Within rounding.
    values: {HR01: 4.32, HR02: 4.15, HR03: 4.15, HR04: 4.32, HR05: 4.5, HR06: 4.15, HR07: 4.15, HR08: 4.91, HR09: 4.91, HR10: 4.7, HR11: 4.7, HR12: 4.7}
  summary:
    where: Section 4.6
    what: return period (years), from Table 6
    basis: published-inputs
    reason: Within rounding.
    values:
      mean, duration: 169
      mean, severity: 141
      mean, AND: 240
      HR07, duration: 465
      HR11, severity: 275
      HR05, AND: 499
    known:
      - items: ["mean, AND", "HR05, AND"]
        absolute: 186
        verdict: erratum
        cause: >-
          In Table 6 the 499 years are HR07's, and the mean is 224.5. With 499 in place of HR05's 313
          the mean is exactly 240, so the text's two numbers look like one slip.
