# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  De Michele, C., Salvadori, G., Durante, F. and AghaKouchak, A. (2026). On the construction of
  multivariate drought indices: theoretical foundations and practical implications. Water
  Resources Research 62, e2025WR041665. doi:10.1029/2025WR041665
against: []
exhibits:
  Figure 1: Our copy of the paper lacks the images, so of the legends' values only those in the text are scored.
  Figure 2: ""
  Figure 3: ""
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
    what: months below the threshold in division 3 (%), by our soil water and scale
    basis: substitute-data
    reason: Within our interval from random halves of the years. The paper names no scale, so each is tried.
    cause: The paper used CPC soil moisture and names no scale, so not every choice of ours can match.
    table: |
      choice,naive < -1,naive < -1.5,Kendall < -1,Kendall < -1.5
      given 1,34,18,13,5
      given 3,34,18,13,5
      given 6,34,18,13,5
      given 12,34,18,13,5
      bucket 1,34,18,13,5
      bucket 3,34,18,13,5
      bucket 6,34,18,13,5
      bucket 12,34,18,13,5
