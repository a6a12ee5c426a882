# Laid over study.yaml for a study that gets your own inputs: it clears the papers' places and
# years. A null is then chosen from the data; config/schema.yaml says how.
studies:
  kendall_msdi: {sites: null, period: null}
  cdpms_portugal: {year: null, min_seasons: 15}
  vine_vs_meta_gaussian: {period: null, year: null, regions: null, every: 1}
  ceara_frequency: {period: null, year: null, exposure: null}
  brazil_clusters: {period: null, droughts: null, year: null, zones: null, centre: null}
