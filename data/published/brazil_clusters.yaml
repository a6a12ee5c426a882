# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Pontes Filho, J. D. A. (2023). Multivariate analysis of spatio-temporal droughts: a way to advance
  drought planning and management. PhD thesis, Universidade Federal do Ceará. Chapter 5 and
  Appendix A.
against:
  - claim: Section 5.4 equates 0.8, 1.6, 3.2 and 4.8% with 1, 7, 14 and 21 cells. The first implies another domain than the rest.
    lines: |
      >>> [round(100 * cells / percent) for cells, percent in [(1, 0.8), (7, 1.6), (14, 3.2), (21, 4.8)]]
      [125, 438, 438, 438]
  - claim: Table 8's median area of 1,150 km² is less than a single 0.5° cell, even at 18°S.
    lines: |
      >>> from math import cos, radians
      >>> round((0.5 * 111) ** 2 * cos(radians(18)), -2)
      2900.0
exhibits:
  Table 7: ""
  Table 8: ""
  Figure 20: ""
  Figure 21: The thesis gives its zones only as a picture; ours are boxes.
  Figure 22: ""
  Figure 23: ""
  Figure 24: ""
  Figure 25: ""
  Figure A1: ""
  Figure A2: ""
  Figure A3: ""
  Figure A4: ""
  Figure A5: ""
  Figure A6: ""
  Figure A7: ""
  Figure A8: ""
  Figure A9: ""
  Figure A10: ""
inputs:
  cell_degrees: # section 5.2
    value: 0.5
numbers:
  main_droughts:
    where: Section 5.3.1
    what: year of a main drought
    basis: substitute-data
    absolute: 1
    reason: Our event with the most area in those years, within a stated band of one year.
    cause: Our SPI-12 starts in December 1951, and on a 1° grid of other rain an event can break in two.
    table: |
      drought,start,end
      1950–1956,1950,1956
      1957–1961,1957,1961
      1980–1984,1980,1984
      2012–2014,2012,2014
      2015–2018,2015,2018
  centre:
    where: Section 5.3.2
    what: rank of the central zone
    basis: substitute-data
    reason: The centre comes first, as in the thesis.
    cause: Our zones are approximate boxes, and a few long events decide each zone's mean.
    values: {events: 1, duration: 1, deficit: 1, mean_area: 1}
  sensitivity:
    where: Table 8
    what: events and their median, by threshold (%)
    basis: substitute-data
    relative: 0.25
    reason: Within a stated band of 25%.
    cause: >-
      We find many more and shorter events. A smoother field and an unstated least duration could
      explain it; the printed areas cannot be km², and an overlap above the least area must add events.
    table: |
      threshold,events,duration,area
      minimum area 0.8,55,8,77.55
      minimum area 1.6,22,13,1149.72
      minimum area 3.2,17,20,2185.02
      minimum area 4.8,15,25,3487.91
      minimum overlap 0.8,22,13,1149.72
      minimum overlap 1.6,22,13,1149.72
      minimum overlap 3.2,22,13,1149.72
      minimum overlap 4.8,22,13,1149.72
  cells:
    where: Section 5.4
    what: cells in a threshold (%), in proportion to the others
    basis: published-inputs
    absolute: 0.5
    reason: The counts are whole cells.
    values: {0.8: 1, 1.6: 7, 3.2: 14, 4.8: 21}
    known:
      - items: ["0.8"]
        absolute: 2
        verdict: erratum
        cause: If 1.6% is 7 cells, 0.8% is 3 or 4. One cell is 0.2%.
  least_area:
    where: Table 8
    what: median area (km²), against the least that its own cell count allows
    basis: published-inputs
    reason: A median cannot lie below the minimum.
    values: {0.8: 77.55, 1.6: 1149.72, 3.2: 2185.02, 4.8: 3487.91}
    known:
      - absolute: 70000
        verdict: erratum
        cause: One 0.5° cell covers about 3,000 km², so the column's unit cannot be km².
