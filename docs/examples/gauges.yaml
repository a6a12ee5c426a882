# Three studies on a table of daily rain. make_data.py writes these synthetic files.
studies:
  cdpms_portugal:
    inputs:
      precip: data/synthetic rain.csv
      sites: data/sites.csv # optional: adds the maps
    season: [4, 8]
    thresholds: {dry: -0.5, very dry: -1.3}

  annual_minima:
    inputs:
      precip: {path: data/synthetic rain.csv, columns: [Synthetic Å, Synthetic B]}
    daily_windows: [30, 90]
    monthly_windows: [1, 3]
    observed_windows: [30, 90]

  ceara_frequency:
    inputs:
      precip: data/synthetic rain.csv
      sites: data/sites.csv
      shapes: data/regions.geojson # optional: without it, each gauge is a region
    period: [1971, 2018]
