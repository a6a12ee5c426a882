# The numbers that this paper prints. docs/scorecard.md describes the format.
paper: >-
  Pontes Filho, J. D. A. (2023). Multivariate analysis of spatio-temporal droughts: a way to advance
  drought planning and management. PhD thesis, Universidade Federal do Ceará. Chapter 5 and
  Appendix A.
caveat: &two_readings >-
  The thesis's rules for tracking can be read in several ways. We judge each claim under the stated
  rules, and under the reading that comes closest to its Table 8, which we picked afterwards. A
  verdict that differs between the two is undecided.
about:
  title: Drought clusters in Northeast Brazil
  authors: Pontes Filho
  year: 2023
  link: https://doi.org/10.5194/hess-30-2473-2026
  note: We worked from chapter 5 of this PhD thesis.
  link_is: a journal version
  question: >-
    When droughts are followed over the map month by month, are those that start in the centre of the
    region the largest? The thesis says yes, and suggests a cause in the climate.
claims:
  centre_area:
    claim: Droughts that begin in the centre of the Northeast are wider than others, on average.
    where: Abstract; section 5.5
    kind: description
    basis: substitute-data
    test: >-
      We divide the geometric mean area of the central SPI-3 events by that of all events. The
      interval resamples events. The control shuffles the zones among the events.
    chosen: after
    holds_if:
      that ratio: {above: 1, margin: 0.1}
  centre_deficit:
    claim: >-
      Droughts that begin in the centre of the Northeast are more severe than others, summed over
      their cells and months.
    where: Abstract; section 5.5
    kind: description
    basis: substitute-data
    test: >-
      We divide the geometric mean deficit of the central SPI-3 events by that of all events. The
      interval resamples events. The control shuffles the zones among the events.
    chosen: after
    holds_if:
      that ratio: {above: 1, margin: 0.1}
  centre_duration:
    claim: Droughts that begin in the centre of the Northeast last longer than others.
    where: Abstract; section 5.5
    kind: description
    basis: substitute-data
    test: >-
      We divide the geometric mean duration of the central SPI-3 events by that of all events. The
      interval resamples events. The control shuffles the zones among the events.
    chosen: after
    holds_if:
      that ratio: {above: 1, margin: 0.1}
  cause:
    claim: The centre's droughts are worse because the tropical rain belt reaches it less easily.
    where: Section 5.5
    kind: explanation
    basis: substitute-data
    test: We would relate the events to the position of the rain belt.
    missing: >-
      This needs data on the atmosphere, which neither the thesis nor we use. The pattern alone is
      no evidence for it, since a wide drought must be centred near the middle of any map.
  east_stays:
    claim: Droughts that begin on the east coast do not usually spread over the whole region.
    where: Section 5.5
    kind: description
    basis: substitute-data
    test: >-
      We take the share of the SPI-3 events born in our two eastern boxes that ever cover half of
      the domain, with Wilson's interval. The control replaces the eastern events with the five that
      are largest at onset.
    chosen: after
    holds_if:
      that share (%): {below: 50}
  scale_duration:
    claim: A longer SPI scale gives longer events.
    where: Sections 5.4 and 5.5
    kind: description
    basis: substitute-data
    test: >-
      Over the events of all scales, we take the rank correlation of the scale with the duration.
      The interval resamples events. In the control, stretches of one simulated field stand for the
      scales, so that all have the same memory.
    chosen: after
    holds_if:
      that correlation: {above: 0, margin: 0.1}
  scale_speed:
    claim: A longer SPI scale gives events whose centroids move more slowly.
    where: Sections 5.4 and 5.5
    kind: description
    basis: substitute-data
    test: >-
      We take the scale's rank correlation with the centroid's speed, with the same interval and
      control.
    chosen: after
    holds_if:
      that correlation: {below: 0, margin: 0.1}
  least_area:
    claim: The minimum area that counts as a drought strongly changes the number of events.
    where: Sections 5.4 and 5.5
    kind: description
    basis: substitute-data
    test: >-
      We apply the minimum area at onset only, as the thesis words it, and vary it from 0.8% to 4.8%,
      with the minimum overlap at 1.6%. In the control all cells move together, so that droughts have
      one size.
    chosen: after
    holds_if:
      the largest count of events over the smallest: {above: 1, margin: 0.5}
  least_overlap:
    claim: The minimum overlap between one month and the next does not change the number of events.
    where: Sections 5.4 and 5.5
    kind: description
    basis: substitute-data
    test: >-
      We vary the minimum overlap from 0.8% to 4.8%, with the minimum area at 1.6%, applied at onset
      only. The control is a simulated field with many small clusters, for which the overlap
      matters.
    chosen: after
    holds_if:
      the largest count of events over the smallest: {below: 1.1}
  main_years:
    claim: The main droughts were those of 1950–56, 1957–61, 1980–84, 2012–14 and 2015–18.
    where: Section 5.3.1
    kind: description
    basis: substitute-data
    test: >-
      Any few years hold some event, so finding one proves nothing. We divide the mean area in
      drought during those years by that in the other years, with an interval that resamples years.
      The controls are simulated fields, in which they are ordinary years.
    chosen: after
    holds_if:
      the ratio of areas: {above: 1, margin: 0.25}
  main_long:
    claim: Each of those five lasted over two years.
    where: Section 5.3.1
    kind: description
    basis: substitute-data
    test: >-
      In each period we take the event with the most area, in our records and in a simulated field
      as a control.
    chosen: after
    holds_if:
      the shortest of them, in months,: {above: 24}
  main_wide:
    claim: Each of those five was wide.
    where: Section 5.3.1
    kind: description
    basis: substitute-data
    test: >-
      The thesis chose them for their extent in space too, and gives no limit, so we set a lenient
      one. We take the widest month of the same five events, and divide the least of those areas by
      a third of the domain.
    chosen: after
    holds_if:
      that ratio: {above: 1}
retired_claims: [centre, scales, thresholds, main, east]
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
  - claim: >-
      Section 5.4 says that the centroid's speed rises with the SPI's scale, and in the next sentence
      that it is smaller at the longer scales. Section 5.5 says the latter, and so do our results.
substitute: GPCC at 1° from 1951 stands in for CRU TS at 0.5° from 1950.
on_original:
  caveat: *two_readings
  numbers:
    main_droughts: &our_reading
      cause: >-
        The rain is the thesis's own, but it gives neither its outline nor its code, so the domain
        and the reading of the rules are ours. This miss is no finding against it.
    sensitivity: *our_reading
    domain_cells: *our_reading
    centre: {cause: "Our zones are approximate boxes, and a few long events decide each zone's mean."}
exhibits:
  Figure 20: {diagram: It is our own made-up grid.}
  Table 7: The thesis's table defines the measures; ours gives their values.
  Figure 21: The thesis gives its zones only as a picture; ours are boxes.
  Figure 22: ""
  Figure 23: The zones are our boxes.
  Figure 24: The zones are our boxes.
  Figure 25: ""
  Table 8: We add a second reading of the rules.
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
layouts:
  Table 8:
    title: >-
      The number of events, their median duration in months and their median area in km², as the
      minimum area or the minimum overlap changes. The columns marked † have the reading that comes
      closest, which we picked after seeing this table. So its agreement proves nothing, and is not
      scored. For 0.8% it takes one cell, as the thesis does.
    heads: [threshold (%)]
    rows: [0.8, 1.6, 3.2, 4.8]
    from: sensitivity
    ours: [sensitivity.csv, closest_reading.csv]
    columns:
      events by minimum area: {key: "minimum area {0}, events"}
      duration by minimum area: {key: "minimum area {0}, duration"}
      area by minimum area: {key: "minimum area {0}, area", decimals: 0}
      events by minimum area †: {key: "minimum area {0}, closest events"}
      duration by minimum area †: {key: "minimum area {0}, closest duration"}
      events by minimum overlap: {key: "minimum overlap {0}, events"}
      duration by minimum overlap: {key: "minimum overlap {0}, duration"}
      area by minimum overlap: {key: "minimum overlap {0}, area", decimals: 0}
      events by minimum overlap †: {key: "minimum overlap {0}, closest events"}
      duration by minimum overlap †: {key: "minimum overlap {0}, closest duration"}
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
    reason: Our event with the most area in those years, within our tolerance of one year.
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
    reason: Within our tolerance of 25%.
    cause: >-
      Under the stated rules we find many more and shorter events. The thesis's code may take steps
      that its text does not state, such as those of the reading marked †.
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
