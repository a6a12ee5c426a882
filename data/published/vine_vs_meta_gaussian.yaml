# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Wu, H., Su, X., Singh, V. P., Zhang, T., Qi, J. and Huang, S. Model comparisons between canonical
  vine copulas and meta-Gaussian for forecasting agricultural drought over China. Revised
  manuscript with tracked changes.
caveat: >-
  We infer from the paper's text that it ranks all years together before it leaves one out.
about:
  title: Vine against meta-Gaussian forecasts in China
  authors: Wu, Su, Singh, Zhang, Qi and Huang
  year: 2022
  link: https://doi.org/10.5194/hess-26-3847-2022
  note: We worked from a draft, which may differ.
  question: >-
    Does a flexible statistical model, the vine copula, forecast dry summer soil better than a
    simple one, the meta-Gaussian model? The paper says yes, over most of China.
claims:
  skill:
    claim: >-
      From earlier rain and soil water, the vine forecasts August's soil drought well, up to three
      months ahead.
    where: Abstract; section 5
    kind: description
    basis: substitute-data
    test: >-
      We take the vine's mean NSE at the longest lead, with the years ranked afresh for each forecast. Intervals
      resample blocks of cells. The control sets each forecast against another year's outcome.
    chosen: after
    holds_if:
      the mean NSE: {above: 0.5}
  wins:
    claim: The vine beats the meta-Gaussian model over most of China.
    where: Abstract; section 5
    kind: explanation
    basis: substitute-data
    test: >-
      We take the area in which the vine has the higher NSE, averaged over the leads. First the years are ranked once, before one is left
      out, which is our reading of the paper; then they are ranked afresh without
      it, so that no forecast has seen its outcome. In the null worlds the data
      are Gaussian, with the same correlations, so that the vine has nothing to gain.
    chosen: after
    holds_if:
      that area with the years ranked once (%): {above: 50, margin: 5}
      that area with the years ranked afresh (%): {above: 50, margin: 5}
  leads:
    claim: The vine's advantage is greater two and three months ahead than one month ahead.
    where: Sections 4.2 and 5
    kind: explanation
    basis: substitute-data
    test: >-
      With the years ranked once, we subtract the area won at the shortest lead from the
      mean area won at the others. In the null worlds the data are Gaussian, with the same
      correlations, so that the vine has nothing to gain.
    chosen: after
    holds_if:
      the difference, in points,: {above: 0, margin: 2}
  case:
    claim: In a drought year, the vine's forecast maps resemble the map of what happened.
    where: Abstract; section 4.3
    kind: description
    basis: substitute-data
    test: >-
      The paper's case is August 2018; where that year's rain is unsound, we take the driest sound
      year. We correlate the forecast at the longest lead with the outcome over the cells, with
      the years ranked afresh. The control sets that forecast against the other years' outcomes.
    chosen: after
    holds_if:
      the correlation: {above: 0.5}
  extremes_gain:
    claim: The vine captures the driest and the wettest years better than the meta-Gaussian model.
    where: Section 4.3
    kind: explanation
    basis: substitute-data
    test: >-
      In each cell's driest and wettest year we take the share of the meta-Gaussian model's absolute
      error that the vine saves, over cells and leads. The paper judges seven regional averages; we
      judge every cell. Ranking the years once handicaps a rival that estimates their mean and
      variance, so we give it their true values. We also rank the years afresh. In the null worlds
      the data are Gaussian, with the same correlations, so that the vine has nothing to gain.
    chosen: after
    holds_if:
      that saving with the years ranked once (%): {above: 0, margin: 2}
      that saving with the years ranked afresh (%): {above: 0, margin: 2}
  narrower:
    claim: >-
      The vine's forecasts are less uncertain, in that they are narrower than the meta-Gaussian
      model's.
    where: Section 4.3
    kind: explanation
    basis: substitute-data
    test: >-
      We take the share by which the vine's 80% intervals are narrower than its rival's, over
      cells, years and leads. In the null worlds the data are Gaussian, so that the meta-Gaussian
      model is right and a narrower interval is no gain.
    chosen: after
    holds_if:
      that share with the years ranked once (%): {above: 0, margin: 2}
      that share with the years ranked afresh (%): {above: 0, margin: 2}
  irrigation:
    claim: The vine loses its advantage in northern China (D5), perhaps because of irrigation.
    where: Sections 4.2 and 5
    kind: explanation
    basis: substitute-data
    test: We would compare the vine's gain in D5 with its gain elsewhere.
    missing: >-
      It needs ERA5's soil water and the paper's outline of D5. Our bucket knows nothing of
      irrigation, and our regions are boxes.
retired_claims: [extremes, sharper, extreme_years, less_uncertain]
against:
  - claim: >-
      If the years are ranked once, as the text suggests, the vine wins in most cells even
      on simulated Gaussian data, where it has nothing to gain. We have not seen the authors' code.
    lines: |
      >>> import numpy as np, xarray as xr
      >>> from dronelib import cross_validate
      >>> noise = np.random.default_rng(0).normal(size=(3, 100, 58))
      >>> a, b, c = xr.DataArray(noise, dims=["i", "cell", "year"])
      >>> def error(**options):
      ...     result = cross_validate(a + b + c / 2, [a, a + b], **options)
      ...     return ((result.forecast - result.observed) ** 2).mean("year")
      >>> for margins in ("all", "training"):
      ...     wins = error(margins=margins) < error(margins=margins, model="gaussian")
      ...     print(margins, "vine" if wins.mean() > 0.5 else "meta-Gaussian")
      all vine
      training meta-Gaussian
  - claim: The NSE and the RMSE cannot favour different models in any cell.
    lines: |
      >>> import numpy as np
      >>> observed, *models = np.random.default_rng(0).normal(size=(3, 1000, 58))
      >>> rmse = [np.sqrt(((model - observed) ** 2).mean(axis=1)) for model in models]
      >>> nse = [1 - ((model - observed) ** 2).sum(axis=1) / (58 * observed.var(axis=1)) for model in models]
      >>> int(((nse[0] > nse[1]) != (rmse[0] < rmse[1])).sum())
      0
substitute: CN05.1 at 2° to 2012, with soil water modelled from it, stands in for CN05.1 and ERA5 at 0.25°.
unlike_original: >-
  ECMWF has replaced the ERA5 of 1961–78 that the paper used, and the rain is the paper's own only
  on its grid of 0.25°, so the numbers need not agree within rounding.
on_original:
  caveat: Ranking the years once is our reading of the paper.
  claims:
    irrigation: {missing: "It needs the paper's outline of D5, and our regions are boxes."}
exhibits:
  Figure 1: The paper's outlines are not available; ours are boxes.
  Figure 2: {diagram: It is our own diagram of the same vines.}
  Figure 3: {diagram: It is our own diagram of the same steps.}
  Figure 4: ""
  Figure 5: The regions are our boxes, and ranking the years once is our reading.
  Figure 6: {substitute: "Our soil water is modelled at 2°, and we map a sound year in place of 2018."}
  Figure 7: The typical areas are our own choice.
numbers:
  wins:
    where: Section 4.2
    what: area where the vine is better (%), by score and lead
    basis: substitute-data
    reason: With the years ranked once, within our interval from resampling blocks of cells.
    cause: >-
      Our soil water is modelled from the same rain at 2°, where the paper has ERA5 at 0.25°. The
      two models are so close that these areas are unsteady: other stations for our temperature
      move them by up to five points. So the miss is no finding against the paper.
    values: {"NSE, 1": 65, "R2, 1": 68, "R2, 2": 72, "R2, 3": 74}
  same_cells:
    where: Section 4.2
    what: area with the lower RMSE (%), which must be that with the higher NSE
    basis: published-inputs
    absolute: 0.5
    reason: Both shares are rounded.
    value: 58
    known:
      - absolute: 7
        verdict: erratum
        cause: >-
          At a lead of one month, the vine has the higher NSE in 65% of the area, but the lower RMSE
          in 58%. By equations 10 and 12, the two scores favour the same model in every cell. Ties
          from rounding could explain those seven points.
