# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Pontes Filho, J. D. A. (2023). Multivariate analysis of spatio-temporal droughts: a way to advance
  drought planning and management. PhD thesis, Universidade Federal do Ceará. Chapter 5 and
  Appendix A.
claims:
  centre:
    claim: >-
      Droughts that begin in the centre of the Northeast become wider, more severe and longer than
      others.
    where: Abstract; section 5.5
    basis: substitute-data
    test: >-
      This is a prediction from the place of onset, so nothing is adjusted for. We divide the
      geometric mean of the central SPI-3 events by that of all events, with severity summed over
      cells as in the thesis. Intervals resample events. The control shuffles the zones.
    chosen: after
    holds_if:
      the ratio of mean areas: {above: 1}
      the ratio of severities: {above: 1}
      the ratio of durations: {above: 1}
  cause:
    claim: The centre's droughts are worse because the tropical rain belt reaches it less easily.
    where: Section 5.5
    basis: substitute-data
    test: We would relate the events to the position of the rain belt.
    missing: It needs data on the atmosphere, which neither the thesis nor we use.
  east:
    claim: Droughts that begin on the east coast do not usually spread over the whole region.
    where: Section 5.5
    basis: substitute-data
    test: >-
      We take the share of the SPI-3 events born in our two eastern boxes that ever cover half of
      the domain, and subtract that share among the other events. The interval is Newcombe's, since
      resampling gives a count of zero no uncertainty. The control shuffles the zones.
    chosen: before
    holds_if:
      the difference, in points,: {below: 0}
  scales:
    claim: A longer SPI scale gives longer events, whose centroids move more slowly.
    where: Sections 5.4 and 5.5
    basis: substitute-data
    test: >-
      Over the events of all scales, we take the rank correlation of the scale with duration and
      with the centroid's speed. Intervals resample events. The control shuffles the scales among
      the events.
    chosen: after
    holds_if:
      the correlation with duration: {above: 0}
      the correlation with speed: {below: 0}
  thresholds:
    claim: The least area strongly changes the number of events, and the least overlap does not.
    where: Sections 5.4 and 5.5
    basis: substitute-data
    test: >-
      We ask for the least area at onset only, as the thesis words it, and vary each threshold from
      0.8% to 4.8% with the other at 1.6%. The measure is the largest count of events over the
      smallest. The control for area gives every cell the regional mean index, so that droughts have
      one size; that for overlap shuffles the months, so that clusters seldom line up.
    chosen: after
    holds_if:
      that ratio for the least area: {above: 1.5}
      that ratio for the least overlap: {below: 1.1}
  main:
    claim: >-
      The main droughts were those of 1950–56, 1957–61, 1980–84, 2012–14 and 2015–18, each wide and
      over two years long.
    where: Section 5.3.1
    basis: substitute-data
    test: >-
      Any few years hold some event, so finding one proves nothing. We divide the mean area in
      drought during those years by that in the other years, with an interval that resamples years.
      We also count the periods that hold most of an event of over two years. The control slides all
      five periods together along the record.
    chosen: after
    holds_if:
      the ratio of areas: {above: 1}
      the number of periods with such an event: {above: 3.5}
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
substitute: GPCC at 1° from 1951 stands in for CRU TS at 0.5° from 1950.
exhibits:
  Table 7: The thesis's table defines the measures; ours gives their values.
  Table 8: We add other readings of the thresholds.
  Figure 20: {basis: theory, departs: It is our own made-up grid.}
  Figure 21: The thesis gives its zones only as a picture; ours are boxes.
  Figure 22: ""
  Figure 23: The zones are our boxes.
  Figure 24: The zones are our boxes.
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
    rival: {absolute: 3}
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
      explain it, and under the stated rules an overlap above the least area must add events.
    scored_elsewhere: ["*, area", "minimum overlap 1.6, *"]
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
    what: cells in a threshold (%), from the 7 cells of 1.6%
    basis: published-inputs
    absolute: 0.5
    reason: The counts are whole cells.
    scored_elsewhere: ["1.6", "3.2", "4.8"]
    values: {0.8: 1, 1.6: 7, 3.2: 14, 4.8: 21}
    known:
      - items: ["0.8"]
        absolute: 2
        verdict: erratum
        cause: If 1.6% is 7 cells, 0.8% is 3 or 4. One cell is 0.2%.
  domain_cells:
    where: Section 5.4
    what: cells of 0.5° in a threshold (%), from the area of our domain
    basis: substitute-data
    relative: 0.2
    reason: The thesis does not give its outline, so we allow 20%.
    values: {1.6: 7, 3.2: 14, 4.8: 21}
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
