# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  De Michele, C., Salvadori, G., Durante, F. and AghaKouchak, A. (2026). On the construction of
  multivariate drought indices: theoretical foundations and practical implications. Water
  Resources Research 62, e2025WR041665. doi:10.1029/2025WR041665
about:
  title: The Kendall MSDI in California
  authors: De Michele, Salvadori, Durante and AghaKouchak
  year: 2026
  link: https://doi.org/10.1029/2025WR041665
  question: >-
    Does the multivariate drought index (MSDI), which combines rain and soil water, signal drought
    too often? The paper says yes, calls it the naive index, and corrects it with Kendall's function.
claims:
  naive_theory:
    claim: A joint probability passed straight through Φ⁻¹ overstates how often drought comes.
    where: Abstract; section 4
    kind: theory
    basis: theory
    test: >-
      We take the share of months below -1 from the Kendall functions of the Clayton, Gumbel, Frank
      and Joe copulas, with τ of 0.25, 0.5 and 0.75.
    chosen: after
    holds_if:
      the least excess over the normal share, in points,: {above: 0, margin: 1}
  kendall_theory:
    claim: One more step, through Kendall's function, makes the index standard normal.
    where: Abstract; section 4
    kind: theory
    basis: theory
    test: >-
      We draw 100,000 pairs from each of those twelve copulas with pyvinecopulib, standardize them
      with our Kendall functions, and take the shares below -2, -1.5, -1, 0 and 1.
    chosen: before
    holds_if:
      the largest departure from a normal share, in points,: {below: 1}
  early_warning:
    claim: >-
      The naive index is always below the indices of rain and of soil water, which can be useful
      for a cautious early warning.
    where: Section 2, equation 14
    kind: theory
    basis: theory
    test: >-
      In the same simulations we subtract the lower of the two single indices from the naive index.
      Whether the extra alerts are worth their cost depends on the user, and we do not judge that.
    chosen: after
    holds_if:
      the greatest such difference: {below: 0.000001}
  california_naive:
    claim: In California's divisions 3 and 5, the naive index declares drought far too often.
    where: Section 4
    kind: description
    basis: substitute-data
    test: >-
      We count the months below -1 at the monthly scale, in both divisions and with both of our
      soils. Intervals come from random halves of the years. The control reorders the soil's own values, so
      that they follow the rain with a τ of 0.95 and the two are almost one variable.
    chosen: after
    holds_if:
      the least excess over the normal share, in points,: {above: 0, margin: 5}
  california_kendall:
    claim: >-
      In the same divisions, the Kendall index stays close to a standard normal one at -1 and -1.5.
    where: Section 4
    kind: description
    basis: substitute-data
    test: >-
      On the same four series we take the mean distance of the shares below -1 and -1.5 from the
      normal ones. The paper's own shares are 2.9 and 1.7 points from the normal ones. The control
      is the naive index.
    chosen: after
    holds_if:
      the distance at -1, in points,: {below: 5}
      the distance at -1.5, in points,: {below: 3}
  compound:
    claim: The Kendall index still catches nearly all months that are dry in both rain and soil.
    where: Section 4
    kind: description
    basis: substitute-data
    test: >-
      At the monthly scale, over all divisions and both soils, we take the months in which rain and
      soil water are each below -1, and count those that the Kendall index also puts below -1. The
      interval resamples states. The control computes the index with the soil's years shuffled.
    chosen: after
    holds_if:
      the share of those months caught (%): {above: 90}
  comparable:
    claim: Its thresholds mean the same from one region, season and data source to another.
    where: Section 4
    kind: description
    basis: substitute-data
    test: >-
      We take the share of months below -1 for each division, calendar month and soil, and divide
      its standard deviation under the Kendall index by that under the naive index. The interval
      resamples states. The control puts the naive index of every second division in the Kendall
      index's place.
    chosen: after
    holds_if:
      that ratio: {below: 0.5}
against:
  - claim: >-
      Section 3.1 puts the overestimate under independence at up to about 12%, which is a difference
      of two copula levels. In months of drought it is 29 points, so the paper understates its own
      effect.
    lines: |
      >>> from math import log
      >>> t = 0.1587  # the share of months below -1 of a standard index
      >>> round(100 * (t - t * log(t))), round(100 * t)
      (45, 16)
substitute: nClimDiv's rain, with Palmer's soil water or our own bucket, stands in for the CPC's data.
exhibits:
  Figure 1:
    basis: theory
    note: Our copy of the paper lacks the images, so of the legends' values only those in the text are scored.
  Figure 2: &monthly The paper names no accumulation scale, so we take one month; our additions have others.
  Figure 3: *monthly
numbers:
  normal:
    where: Sections 1 and 3.2
    what: share of a standard normal index (%)
    basis: theory
    reason: Closed form, within rounding.
    values: {below -1: 15.9, above 1: 15.9, between: 68.2, below -1.5: 6.7}
    known:
      - items: [between]
        absolute: 0.05
        verdict: differs
        cause: The paper's value is 100 less two rounded tails; unrounded it is 68.27.
  levels:
    where: Section 3.1
    what: extreme-value copulas
    basis: theory
    reason: Closed form, within rounding.
    values:
      critical level t*: 0.159
      t of the largest gap: 0.37
      true drought level under independence (%): 3.7
      overestimate under independence (points): 12
  relative_error:
    where: Section 3.1
    what: relative error at t* (%), by τ
    basis: theory
    relative: 0.1
    reason: The text rounds to the hundred; we allow 10%. Equation 16 is taken in absolute value.
    values: {0: 700, 0.5: 100}
  shares:
    where: Section 3.2
    what: months below the threshold in division 3 (%)
    basis: substitute-data
    reason: At the monthly scale and with a leaky bucket, within our interval from random halves of the years.
    cause: The paper used the CPC's soil moisture, and names no accumulation scale.
    values: {naive < -1: 34, naive < -1.5: 18, Kendall < -1: 13, Kendall < -1.5: 5}
