# Three studies on a climate model's grid. make_data.py writes these synthetic files.
studies:
  kendall_msdi:
    inputs: &model
      precip: data/synthetic_*.nc
      temperature: data/synthetic_*.nc # models the soil water; or give soil, or pet
    scales: [3]

  vine_vs_meta_gaussian:
    inputs: *model
    month: 6
    leads: [1, 2]

  brazil_clusters:
    inputs:
      precip: data/synthetic_*.nc
    scale: 6
    scales: [3, 6]
    threshold: -0.8
    min_area: 0.05
