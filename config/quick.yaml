# Laid over study.yaml by --quick. The notebooks' own defaults are the result.
studies:
  kendall_msdi: {draws: 200}
  cdpms_portugal: {draws: 200}
  annual_minima: {years: 10000, band_replicates: 100, observed_windows: [30, 90, 365]}
  vine_vs_meta_gaussian: {every: 8, draws: 200}
  ceara_frequency: {grid_step: 0.2, draws: 100}
  brazil_clusters: {draws: 500}
