# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Wu, H., Su, X., Singh, V. P., Zhang, T., Qi, J. and Huang, S. Model comparisons between canonical
  vine copulas and meta-Gaussian for forecasting agricultural drought over China. Revised
  manuscript with tracked changes.
caveat: >-
  These rows use margins ranked over all years, under which the vine wins on Gaussian data too.
against:
  - claim: >-
      If margins are ranked over all years, as the text suggests, the vine wins in most cells even
      on simulated Gaussian data, where it has nothing to gain. We have not seen the authors' code.
    lines: |
      >>> import numpy as np, xarray as xr
      >>> from dronelib import cross_validate
      >>> a, b, c = xr.DataArray(np.random.default_rng(0).normal(size=(3, 100, 58)), dims=["i", "cell", "year"])
      >>> def error(**options):
      ...     result = cross_validate(a + b + c / 2, [a, a + b], **options)
      ...     return ((result.forecast - result.observed) ** 2).mean("year")
      >>> for margins in ("all", "training"):
      ...     wins = error(margins=margins) < error(margins=margins, model="gaussian")
      ...     print(margins, "vine" if wins.mean() > 0.5 else "meta-Gaussian")
      all vine
      training meta-Gaussian
  - claim: At lead 1 the vine has the higher NSE in 65% of the area but the lower RMSE in 58%. The two scores cannot disagree.
    lines: |
      >>> import numpy as np
      >>> observed, *models = np.random.default_rng(0).normal(size=(3, 1000, 58))
      >>> rmse = [np.sqrt(((model - observed) ** 2).mean(axis=1)) for model in models]
      >>> nse = [1 - ((model - observed) ** 2).sum(axis=1) / (58 * observed.var(axis=1)) for model in models]
      >>> int(((nse[0] > nse[1]) != (rmse[0] < rmse[1])).sum())
      0
exhibits:
  Figure 1: The paper's outlines are not available; ours are boxes.
  Figure 2: ""
  Figure 3: ""
  Figure 4: ""
  Figure 5: ""
  Figure 6: ""
  Figure 7: ""
numbers:
  wins:
    where: Section 4.2
    what: area where the vine is better (%), by score and lead
    basis: substitute-data
    reason: With margins over all years, within our interval from resampling blocks of cells.
    cause: Our soil water is modelled from the same rain at 2°, where the paper has ERA5 at 0.25°.
    values: {"NSE, 1": 65, "R2, 1": 68, "RMSE, 1": 58, "R2, 2": 72, "R2, 3": 74}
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
          By equations 10 and 12, NSE = 1 - RMSE²/variance of the observations, so the two scores
          favour the same model in every cell. Ties from rounding could explain the gap.
