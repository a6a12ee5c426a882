# JSON Schema of a config. Every key is optional in a file given to --config.
type: object
additionalProperties: false
properties:
  seed: {type: integer, minimum: 0}
  scheduler:
    description: Address of a dask.distributed scheduler for the two heavy notebooks.
    type: [string, "null"]
  studies:
    type: object
    additionalProperties: false
    properties:
      kendall_msdi:
        type: object
        additionalProperties: false
        properties:
          inputs:
            description: precip, and soil or what models it (pet or temperature).
            $ref: "#/$defs/inputs_with_soil"
          original: {$ref: "#/$defs/original"}
          sites:
            description: The sites to draw; null takes the first two.
            type: [array, "null"]
            items: {type: string}
            minItems: 1
            maxItems: 12
          period: {$ref: "#/$defs/period"}
          scales: {$ref: "#/$defs/counts"}
          thresholds: {$ref: "#/$defs/indices"}
          draws: {$ref: "#/$defs/draws"}

      cdpms_portugal:
        type: object
        additionalProperties: false
        properties:
          inputs:
            description: precip at gauges. sites adds maps, and shapes clips them.
            $ref: "#/$defs/inputs"
          original: {$ref: "#/$defs/original"}
          period: {$ref: "#/$defs/period"}
          season:
            description: The first and the last month.
            type: array
            items: {$ref: "#/$defs/month"}
            minItems: 2
            maxItems: 2
            uniqueItems: true
          thresholds:
            description: The SPI of each class. The first class is the one mapped and tabled.
            type: object
            additionalProperties: {$ref: "#/$defs/index"}
            minProperties: 1
            maxProperties: 6
          dist: {enum: [pearson3, gamma]}
          min_seasons:
            description: The fewest observed seasons with which a gauge is used.
            type: integer
            minimum: 11
          fill:
            description: Fill no gap, those inside each gauge's record, or all of the period.
            enum: [none, inside, all]
          map_year:
            description: The season to map; null takes a well-covered one with drought at about three gauges in four.
            $ref: "#/$defs/year"
          site:
            description: The gauge to follow; null takes the areal mean, else the longest gauge.
            type: [string, "null"]
          year:
            description: The season to follow there; null takes the latest.
            $ref: "#/$defs/year"
          draws: {$ref: "#/$defs/draws"}

      annual_minima:
        type: object
        additionalProperties: false
        properties:
          inputs:
            description: Daily precip. sites adds a map.
            $ref: "#/$defs/inputs"
          original: {$ref: "#/$defs/original"}
          years: {description: In each replicate., type: integer, minimum: 5000, maximum: 20000000}
          replicates: {type: integer, minimum: 10, maximum: 1000}
          monthly_windows: {$ref: "#/$defs/counts"}
          daily_windows: {$ref: "#/$defs/counts"}
          thresholds: {$ref: "#/$defs/indices"}
          period: {$ref: "#/$defs/period"}
          observed_windows: {description: In days., $ref: "#/$defs/counts"}
          band_replicates: {$ref: "#/$defs/draws"}

      vine_vs_meta_gaussian:
        type: object
        additionalProperties: false
        properties:
          inputs:
            description: precip, and soil or what models it. shapes cuts a grid.
            $ref: "#/$defs/inputs_with_soil"
          original: {$ref: "#/$defs/original"}
          period: {$ref: "#/$defs/period"}
          month: {description: The month to forecast., $ref: "#/$defs/month"}
          scale: {$ref: "#/$defs/count"}
          leads: {description: In months., $ref: "#/$defs/counts"}
          year: {description: The case to map; null or an unsound year takes the driest., $ref: "#/$defs/year"}
          threshold: {description: Of the drought probability., $ref: "#/$defs/index"}
          every: {description: Forecast only every n-th cell., $ref: "#/$defs/count"}
          regions: {description: null makes one region of all., $ref: "#/$defs/boxes"}
          draws: {$ref: "#/$defs/draws"}

      ceara_frequency:
        type: object
        additionalProperties: false
        properties:
          inputs:
            description: precip. With shapes it is averaged over each; without, each site is a region.
            $ref: "#/$defs/inputs"
          original: {$ref: "#/$defs/original"}
          period: {$ref: "#/$defs/period"}
          month: {description: The month whose SPI stands for the year., $ref: "#/$defs/month"}
          scale: {$ref: "#/$defs/count"}
          threshold: {type: number, minimum: -3, maximum: 0}
          year: {description: A year of the drought to rate; null takes the worst., $ref: "#/$defs/year"}
          exposure:
            description: The duration and severity to map; null takes that drought's mean.
            type: [array, "null"]
            items: {type: number, exclusiveMinimum: 0}
            minItems: 2
            maxItems: 2
          grid_step: {description: In degrees., type: number, minimum: 0.005}
          draws: {$ref: "#/$defs/draws"}

      brazil_clusters:
        type: object
        additionalProperties: false
        properties:
          inputs:
            description: precip on a grid. shapes cuts it.
            $ref: "#/$defs/inputs"
          original: {$ref: "#/$defs/original"}
          period: {$ref: "#/$defs/period"}
          scale: {description: Of the catalogue., $ref: "#/$defs/count"}
          scales: {description: To compare., $ref: "#/$defs/counts"}
          zone_scale: {description: Of the onset zones., $ref: "#/$defs/count"}
          threshold: {$ref: "#/$defs/index"}
          min_area: {$ref: "#/$defs/share"}
          min_overlap: {$ref: "#/$defs/share"}
          shares: {description: To try for both., type: array, items: {$ref: "#/$defs/share"}, minItems: 1}
          droughts:
            description: The years of the droughts to draw; null takes the five largest.
            type: [array, "null"]
            items: {$ref: "#/$defs/period", type: array}
            minItems: 1
          year:
            description: The year whose largest event is followed and animated; null takes the largest of all.
            $ref: "#/$defs/year"
          zones: {description: null cuts the domain three by three., $ref: "#/$defs/boxes"}
          centre: {description: The zone to test; null takes the middle one., type: [string, "null"]}
          draws: {$ref: "#/$defs/draws"}

$defs:
  count: {type: integer, minimum: 1, maximum: 3650}
  counts: {type: array, items: {$ref: "#/$defs/count"}, minItems: 1, maxItems: 12, uniqueItems: true}
  draws: {description: Resamples or replicates., type: integer, minimum: 50, maximum: 100000}
  index: {type: number, minimum: -8, maximum: 8}
  indices: {type: array, items: {$ref: "#/$defs/index"}, minItems: 1, uniqueItems: true}
  month: {type: integer, minimum: 1, maximum: 12}
  share: {type: number, minimum: 0, maximum: 1}
  year: {type: [integer, "null"]}
  period:
    description: The first and the last year; null takes all.
    type: [array, "null"]
    items: {type: integer}
    minItems: 2
    maxItems: 2
  boxes:
    description: Named regions, each a list of [west, east, south, north].
    type: [object, "null"]
    minProperties: 1
    propertyNames: {type: string}
    additionalProperties:
      type: array
      minItems: 1
      items: {type: array, items: {type: number}, minItems: 4, maxItems: 4}
  original:
    description: The inputs are the paper's own records, so keep its settings and score against it.
    type: boolean
  inputs:
    type: [object, "null"]
    additionalProperties: false
    required: [precip]
    properties:
      precip: {$ref: "#/$defs/series"}
      soil: {$ref: "#/$defs/series"}
      pet: {$ref: "#/$defs/series"}
      temperature: {$ref: "#/$defs/series"}
      sites: {description: "A table headed site, lon, lat and perhaps group. Of a grid, it picks the nearest cells.", type: string}
      shapes: {description: "Polygons: GeoJSON, a shapefile, or a zip of one.", type: string}
  inputs_with_soil:
    $ref: "#/$defs/inputs"
    anyOf: [{required: [soil]}, {required: [pet]}, {required: [temperature]}]
  series:
    description: A path or a pattern from the config's folder, alone or with options of read_series.
    type: [string, object]
    additionalProperties: false
    required: [path]
    properties:
      path: {type: string}
      units: {type: string}
      missing: {type: [array, number, string]}
      columns: {type: [array, string]}
      variable: {type: string}
      sheet: {type: string}
      encoding: {type: string}
      sep: {type: string}
      decimal: {enum: [".", ","]}
      date_order: {enum: [dmy, mdy, ymd]}
      water_year: {enum: [start, end]}
      skip: {type: integer, minimum: 0}
      names: {type: [array, string]}
      date_format: {type: string}
      dry: {type: [array, number, string]}
      max_missing_days: {type: integer, minimum: 0, maximum: 27}
      absent: {enum: [missing, dry]}
      notes:
        description: What to say of this input in the results, in place of what the reader assumed.
        type: array
        items: {type: string}
