# The papers' settings. Each key under a study is a parameter of its notebook;
# config/schema.yaml says what each means.
seed: 2026
studies:
  kendall_msdi:
    sites: [California 3, California 5]
    period: [1932, 2010]
    scales: [1, 3, 6, 12]
    thresholds: [-1.0, -1.5]
    draws: 500

  cdpms_portugal:
    period: null
    season: [10, 3]
    thresholds: {moderate: -0.84, severe: -1.28, extreme: -1.65}
    dist: pearson3
    min_seasons: 30
    fill: inside
    map_year: null # the paper maps 2012, but our gauges end before it
    site: null # the paper follows RG07, which we lack
    year: 2017
    draws: 2000

  annual_minima:
    years: 500000
    replicates: 20
    monthly_windows: [1, 2, 3, 6, 9, 12, 24]
    daily_windows: [15, 30, 60, 90, 182, 274, 365, 730]
    thresholds: [-4.0, -3.5, -3.0, -2.5, -2.0, -1.5, -1.0, -0.5, 0.0]
    period: null
    observed_windows: [30, 90, 182, 365, 730]
    band_replicates: 1000

  vine_vs_meta_gaussian:
    period: [1961, 2018]
    month: 8
    scale: 6
    leads: [1, 2, 3]
    year: 2018
    threshold: -0.84
    every: 1
    draws: 2000
    # The paper draws its seven regions but gives no outlines. These [west, east, south, north]
    # boxes are our approximation, and the text only half says which number is which.
    regions:
      D1: [[120, 136, 41, 54]] # north-east
      D2: [[106, 120, 39, 51]] # Inner Mongolia
      D3: [[72, 106, 37, 50]] # north-west
      D4: [[102, 124, 25, 33], [96, 102, 25, 27]] # centre and south
      D5: [[104, 106, 33, 37], [106, 120, 33, 39], [120, 126, 33, 41]] # north
      D6: [[96, 122, 17, 25]] # tropical south
      D7: [[72, 102, 27, 37], [102, 104, 33, 37]] # Tibetan Plateau

  ceara_frequency:
    period: [1974, 2018]
    month: 12
    scale: 12
    threshold: 0.0
    year: 2012
    exposure: [6, 6]
    grid_step: 0.05
    draws: 1000

  brazil_clusters:
    period: [1950, 2018]
    scale: 12
    scales: [3, 6, 12, 24]
    zone_scale: 3
    threshold: -1.0
    min_area: 0.016
    min_overlap: 0.016
    shares: [0.008, 0.016, 0.032, 0.048]
    droughts: [[1950, 1956], [1957, 1961], [1980, 1984], [2012, 2014], [2015, 2018]]
    year: 2012
    draws: 10000
    # The thesis shows its seven zones only as a picture. These [west, east, south, north] boxes
    # are our approximation; only the centre's number, 5, comes from its text.
    centre: "5"
    zones:
      "1": [[-49, -42, -7, -1]]
      "2": [[-42, -38, -7, -1]]
      "3": [[-38, -34, -7, -1]]
      "4": [[-49, -44, -13, -7]]
      "5": [[-44, -39, -13, -7]]
      "6": [[-39, -34, -13, -7]]
      "7": [[-49, -34, -19, -13]]
