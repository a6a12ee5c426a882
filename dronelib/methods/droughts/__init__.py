"""Droughts as events: in one series, with their return periods, and as clusters on a grid."""

import lazy_loader

OFFERED = {
    "events": ["find_events"],
    "joint_frequency": [
        "DroughtLaw",
        "TooFewEventsError",
        "bootstrap_drought_law",
        "bootstrap_together",
        "event_statistics",
        "fit_drought_law",
        "fit_samples",
        "fit_thesis_families",
        "for_each_sample",
        "periods_by_year",
        "resample_events",
        "upper_tail_advantage",
        "whole_year_periods",
        "with_intervals",
    ],
    "return_periods": ["event_return_period"],
    "track_measures": ["catalogue", "describe_tracks", "evolution", "from_onset", "tracks_geojson"],
    "tracking": ["Tracks", "track", "track_droughts"],
    "tracking_rules": ["CLOSEST_RULES", "STATED_RULES", "TrackingRules"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)
