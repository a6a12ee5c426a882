# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Stagge, J. H., Sung, K., Munyejuru, I. and Haidar, M. A. I. Expected annual minima from an
  idealized moving-average drought index. We read a revised manuscript with tracked changes. The
  authors' code (github.com/jstagge/spi_returnperiods; doi:10.5281/zenodo.14814790) says that the
  paper appeared in Hydrology and Earth System Sciences in 2025.
caveat: Our errata concern the manuscript. We have not seen the published version, which may mend them.
about:
  title: Annual minima of a drought index
  authors: Stagge, Sung, Munyejuru and Haidar
  year: 2025
  link: https://doi.org/10.5194/hess-29-719-2025
  note: We worked from a draft, which may differ.
  question: >-
    The Standardized Precipitation Index (SPI) shows an extreme drought, below -2, on 2.3% of all
    days. In how many years does that happen at least once? The paper answers by simulation.
claims:
  better_than_gev:
    claim: >-
      A generalized normal distribution fits the annual minima better than the GEV of extreme value theory.
    where: Abstract; section 5
    kind: theory
    basis: theory
    test: >-
      For every window we compare the two distributions' AIC, with an interval over the replicates. The
      control is a sample drawn from the fitted GEV.
    chosen: after
    holds_if:
      the generalized normal's least advantage in AIC per 1,000 years: {above: 0, margin: 0.5}
  generalized_normal:
    claim: The annual minima follow a generalized normal distribution.
    where: Abstract; section 5
    kind: theory
    basis: theory
    test: >-
      We set the fitted distribution's return periods beside the true ones, which need no fit, down
      to -4, and ask whether it is near enough for use.
    chosen: after
    holds_if:
      its largest error in a return period (%): {below: 10}
  window:
    claim: The longer the accumulation window, the less often a year passes a given threshold.
    where: Abstract; section 5
    kind: theory
    basis: theory
    test: >-
      We divide the return period of each window by that of the next shorter one, at -2 and -3,
      daily and monthly. We use the true periods, which we know within 1%.
    chosen: after
    holds_if:
      the least ratio: {above: 1, margin: 0.02}
  resolution:
    claim: A daily index passes a threshold in more years than a monthly index with the same window.
    where: Abstract; section 5
    kind: theory
    basis: theory
    test: >-
      We divide the monthly return period by the daily one, at -2 and -3, for each window that has
      both.
    chosen: after
    holds_if:
      the least ratio: {above: 1, margin: 0.02}
  day_and_year:
    claim: >-
      An SPI below -2 has a chance of 2.3% on a given day, but of about 7% to 88% in a given year.
    where: Section 5
    kind: theory
    basis: theory
    test: We count the simulated years that dip below -2, for the paper's windows.
    chosen: after
    holds_if:
      the least chance (%): {above: 6, below: 8}
      the greatest chance (%): {above: 87, below: 89}
  clusters_contribute:
    claim: The clustering of extremes may partly explain the GEV's poorer fit.
    where: Section 4.2
    kind: explanation
    basis: theory
    test: >-
      We take the GEV's least shortfall in AIC among the daily indices, and subtract that for 365
      independent values a year, whose extremes do not cluster. But a moving average also leaves a
      year fewer fresh values. So the null worlds have no clustering, but only as many independent
      values as there are such windows in a year.
    chosen: after
    holds_if:
      that difference, per 1,000 years,: {above: 0, margin: 0.5}
  clusters_explain:
    claim: That clustering breaks Berman's theorem, and is the likely reason for the poorer fit.
    where: Sections 4.2 and 5
    kind: explanation
    basis: theory
    test: >-
      The paper offers this as a hypothesis that needs more research. If clustering itself is the
      reason, then at one and the same window the GEV should fall further behind for the daily
      index, whose extremes come in far longer runs, than for the monthly one. We divide the two
      shortfalls in AIC, each summed over the windows of two months or more for which we have both a
      daily and a monthly index. In the null worlds, a new sample of the monthly minima stands for
      the daily ones.
    chosen: after
    holds_if:
      that ratio: {above: 1, margin: 0.25}
  observed:
    claim: In most places a real SPI has little memory beyond that of its moving average.
    where: Sections 3.2 and 4.1
    kind: description
    basis: substitute-data
    test: >-
      We compute the daily SPI as the authors' code does, with 18 knots and clipped at ±3.5, and set
      its autocorrelation beside the simulated 95% band, up to twice the window. Intervals resample
      sites. The control gives the sites' own rain a slow swing of climate that doubles the variance
      of its yearly totals.
    chosen: after
    holds_if:
      the share of lags inside the band (%): {above: 50}
      the mean distance from the ideal autocorrelation: {below: 0.1}
retired_claims: [law, clustering, runs_contribute, runs_explain]
against:
  - claim: >-
      For the short windows, Table B1 holds likelihood fits, not the L-moment fits that the text
      names. As the paper says, the two are nearly equal. The monthly SPI-1 shows it without a
      simulation: its annual depth is the greatest of twelve normal values, and the table's κ is -0.1391.
    lines: |
      >>> import numpy as np
      >>> from lmoments3 import distr
      >>> from scipy import stats
      >>> depth = stats.norm.ppf(((np.arange(200_000) + 0.5) / 200_000) ** (1 / 12))
      >>> print(f"L-moments {distr.gno.lmom_fit(depth)['k']:.3f}")
      L-moments -0.144
      >>> print(f"likelihood {-stats.lognorm.fit(depth)[0]:.3f}")
      likelihood -0.139
  - claim: Table 2 gives 3,260 years for the monthly SPI-9 at -4, less than the SPI-6's 3,290. The process gives more.
    lines: |
      >>> from dronelib import annual_return_period
      >>> round(annual_return_period(-4, 9), -2)
      3800.0
  - claim: The text's mean of -2.53 for the daily SPI-1 does not follow from Table B1's 30-day row, but nearly from its 15-day row.
    lines: |
      >>> from math import exp
      >>> rows = [(-0.1303, 0.5353, 2.268), (-0.1578, 0.4773, 2.503)]
      >>> [round(-xi - alpha * (1 - exp(k**2 / 2)) / k, 2) for k, alpha, xi in rows]
      [-2.3, -2.54]
  - claim: Equation 3 sums q + 1 innovations of variance q and divides by q, so its SPI-6 is not standard.
    lines: |
      >>> q = 6
      >>> round((q + 1) * q / q**2, 3)
      1.167
  - claim: >-
      Section 3.3 calls an index of -2.5 "D3" and one of -0.764 "D1". By the limits in the caption
      of Figure 4, and also by those of section 1, they are D4 and D0.
    lines: |
      >>> limits = {"D0": -0.5, "D1": -0.8, "D2": -1.3, "D3": -1.6, "D4": -2.0}
      >>> [max(name for name in limits if index <= limits[name]) for index in (-2.5, -0.764)]
      ['D4', 'D0']
substitute: Thirteen daily gauge records stand in for the 23 cells of GSWP3.
unlike_original: >-
  The paper names five of its 23 sites, and gives no coordinates, so our cells of GSWP3 need not be
  its own.
retired: [stated_method, from_b1_daily, from_b1_monthly]
exhibits:
  Figure 1: &simulated {basis: theory}
  Figure 2: *simulated
  Figure 3: ""
  Figure 4: &l_moments
    basis: theory
    note: It has the L-moment fit, which the authors' scripts draw.
  Figure 5: *l_moments
  Table 1: *simulated
  Table 2: *simulated
  Figure 6: *l_moments
  Figure 7: *l_moments
  Figure A1: *simulated
  Figure A2: *simulated
  Figure A3: *l_moments
  Figure A4: *simulated
  Figure A5: ""
  Figure A6: ""
  Figure A7: {note: Its caption repeats Africa; by the order of the others it is Asia.}
  Figure A8: ""
  Figure A9: ""
  Figure A10: ""
  Figure A11: *l_moments
  Figure A12: *simulated
  Figure A13: *simulated
  Figure A14: *l_moments
  Figure A15: {basis: theory, departs: The paper does not say which series it used; we show both.}
  Table B1: *simulated
layouts:
  Table 1:
    title: The return period in years of a year's lowest daily index, by its window and by the threshold.
    heads: [months, days]
    rows: &windows [[0.5, 15], [1, 30], [2, 60], [3, 90], [6, 182], [9, 274], [12, 365], [24, 730]]
    from: table_daily
    digits: 3
    columns:
      "-4": {key: "{1}, -4"}
      "-3.5": {key: "{1}, -3.5"}
      "-3": {key: "{1}, -3"}
      "-2.5": {key: "{1}, -2.5"}
      "-2": {key: "{1}, -2"}
      "-1.5": {key: "{1}, -1.5"}
      "-1": {key: "{1}, -1"}
      "-0.5": {key: "{1}, -0.5"}
      "0": {key: "{1}, 0"}
  Table 2:
    title: The return period in years of a year's lowest monthly index, by its window and by the threshold.
    heads: [months]
    from: table_monthly
    digits: 3
    columns: {"-4": {}, "-3.5": {}, "-3": {}, "-2.5": {}, "-2": {}, "-1.5": {}, "-1": {}, "-0.5": {}, "0": {}}
  Table B1:
    title: The parameters of the generalized normal distribution of the annual minima.
    heads: [months]
    rows: *windows
    columns:
      daily κ: {from: b1_daily, key: "{1}, kappa"}
      daily α: {from: b1_daily, key: "{1}, alpha"}
      daily ξ: {from: b1_daily, key: "{1}, xi"}
      monthly κ: {from: b1_monthly, key: "{0}, kappa"}
      monthly α: {from: b1_monthly, key: "{0}, alpha"}
      monthly ξ: {from: b1_monthly, key: "{0}, xi"}
numbers:
  b1_daily:
    where: Table B1
    what: generalized normal parameter, daily, by window in days
    basis: theory
    reason: &monte_carlo Within five Monte Carlo standard errors of our likelihood fit.
    table: |
      days,kappa,alpha,xi
      15,-0.1578,0.4773,2.503
      30,-0.1303,0.5353,2.268
      60,-0.1015,0.6081,1.982
      90,-0.0820,0.6578,1.793
      182,-0.0574,0.7542,1.434
      274,-0.0432,0.8108,1.220
      365,-0.0313,0.8525,1.071
      730,-0.0059,0.9293,0.764
    known:
      - items: &daily_short_of_maximum ["60, *", "182, *", "274, *", "365, *", "730, *"]
        absolute: 0.008
        verdict: differs
        cause: &short_of_maximum >-
          The printed parameters lie near the maximum of the likelihood, but not at it. The search that the authors'
          scripts use, R's default Nelder-Mead, stops early at such a point.
  b1_monthly:
    where: Table B1
    what: generalized normal parameter, monthly, by window in months
    basis: theory
    reason: *monte_carlo
    table: |
      months,kappa,alpha,xi
      1,-0.1391,0.5605,1.590
      2,-0.1006,0.6239,1.483
      3,-0.0808,0.6706,1.377
      6,-0.0515,0.7634,1.138
      9,-0.0445,0.8181,0.973
      12,-0.0299,0.8604,0.854
      24,-0.0068,0.9332,0.610
    known:
      - items: &monthly_short_of_maximum ["9, *", "12, *"]
        absolute: 0.008
        verdict: differs
        cause: *short_of_maximum
  table_daily:
    where: Table 1
    what: daily return period (years), by window and threshold
    basis: theory
    reason: *monte_carlo
    rival: {relative: 0.1}
    table: |
      days,-4,-3.5,-3,-2.5,-2,-1.5,-1,-0.5,0
      15,185,28.2,5.97,1.99,1.14,1.01,1.00,1.00,1.00
      30,289,45.4,9.61,2.97,1.43,1.06,1.00,1.00,1.00
      60,473,76.8,16.4,4.83,2.05,1.26,1.04,1.00,1.00
      90,659,107,22.9,6.60,2.65,1.48,1.11,1.02,1.00
      182,1060,182,40.1,11.5,4.32,2.15,1.39,1.11,1.02
      274,1440,251,55.6,15.8,5.78,2.73,1.65,1.22,1.06
      365,1820,315,69.4,19.6,7.04,3.24,1.88,1.33,1.11
      730,3520,569,118,31.6,10.8,4.65,2.50,1.63,1.26
    known:
      - {items: *daily_short_of_maximum, relative: 0.15, verdict: differs, cause: *short_of_maximum}
  table_monthly:
    where: Table 2
    what: monthly return period (years), by window and threshold
    basis: theory
    reason: *monte_carlo
    rival: {relative: 0.1}
    table: |
      months,-4,-3.5,-3,-2.5,-2,-1.5,-1,-0.5,0
      1,2660,378,64.5,14,4.11,1.77,1.15,1.01,1.00
      2,2830,391,67.6,15.3,4.7,2.05,1.27,1.05,1.00
      3,2950,415,73.9,17.2,5.4,2.34,1.39,1.09,1.01
      6,3290,489,92.7,22.8,7.34,3.13,1.75,1.24,1.06
      9,3260,526,107,27.4,9.02,3.81,2.05,1.39,1.12
      12,3840,613,124,31.8,10.4,4.37,2.31,1.51,1.19
      24,6020,918,180,45.2,14.5,5.85,2.96,1.83,1.34
    known:
      - {items: *monthly_short_of_maximum, relative: 0.15, verdict: differs, cause: *short_of_maximum}
  closed_forms:
    where: Sections 1 and 2.1
    what: closed form
    basis: theory
    reason: Within rounding.
    values:
      below -1.5 (%): 6.7
      below -2 (%): 2.3
      between -2 and -1.5 (%): 4.4
      twelve independent months below -1.5 (%): 56.4
      SPI-6 autocorrelation at lag 5: 0.1666
      L-kurtosis of the normal: 0.1226
    known:
      - items: ["SPI-6*"]
        absolute: 0.00005
        verdict: differs
        cause: 1/6 is cut off rather than rounded.
  equation_3:
    where: Equations 2 and 3
    what: variance of the SPI-6 as printed
    basis: theory
    reason: The text requires a standard normal index.
    value: 1.00
    known:
      - absolute: 0.2
        verdict: erratum
        cause: In the manuscript, the sum from 0 to q has q + 1 terms, so its variance is (q + 1)/q. The text's process has q.
  means:
    where: Section 3.3
    what: mean annual minimum
    basis: theory
    reason: Within five Monte Carlo standard errors.
    values: {"daily, 30": -2.53, "daily, 730": -0.77, "monthly, 1": -1.63, "monthly, 24": -0.61}
    known:
      - items: ["daily, 30"]
        absolute: 0.25
        verdict: erratum
        cause: By Table B1 the 30-day mean is -2.30. The manuscript's value is near the 15-day window's -2.54.
  medians:
    where: Section 3.3
    what: two-year threshold
    basis: theory
    reason: *monte_carlo
    values: {"daily, 15": -2.5, "daily, 730": -0.764}
  chances:
    where: Sections 3.3 and 5
    what: chance of a year below -2 (%)
    basis: theory
    reason: *monte_carlo
    values: {"daily, 15": 87.6, "daily, 90": 37.7, "daily, 730": 9.27, "monthly, 24": 6.9}
  chances_again:
    where: Sections 3.4 and 5
    what: chance of a year below -2 (%), as given again
    basis: theory
    reason: *monte_carlo
    values: {"daily, 90": 37.8, "monthly, 3": 18.5}
  chance_from_table:
    where: Section 5
    what: chance of a year below -2 (%), from the 15-day return period of Table 1
    basis: published-inputs
    reason: Within rounding. Section 3.3 gives 87.6, from the unrounded period.
    value: 87.7
  periods:
    where: Sections 3.3 and 3.4
    what: return period (years) in the text
    basis: theory
    reason: *monte_carlo
    values: {"daily, 730, -2": 10.79, "monthly, 12, -2": 10.44, "daily, 15, -5": 1.46e4, "daily, 730, -5": 2.91e5}
    known:
      - {items: ["daily, 730, *"], relative: 0.15, verdict: differs, cause: *short_of_maximum}
  shape:
    where: Section 3.1
    what: L-moment ratio of the monthly SPI-24
    basis: theory
    reason: Within five Monte Carlo standard errors.
    values: {l_skewness: 0.0035, l_kurtosis: 0.123}
  spread:
    where: Section 3.1
    what: interquartile range over daily replicates
    basis: theory
    relative: 0.75
    reason: An interquartile range of 20 values has a standard error near 25%; we allow three.
    missing: Needs the full 20 replicates of 500,000 years.
    values:
      l_skewness, least: 0.0007
      l_skewness, most: 0.0015
      l_kurtosis, least: 0.0003
      l_kurtosis, most: 0.0007
      l_skewness, least (% of median): 0.8
      l_skewness, most (% of median): 6
      l_kurtosis, least (% of median): 0.3
      l_kurtosis, most (% of median): 0.5
    known:
      - items: ["l_skewness, most (% of median)"]
        absolute: 40
        verdict: differs
        cause: The 730-day L-skewness is near 0.004, so even the paper's least range is 17% of it.
