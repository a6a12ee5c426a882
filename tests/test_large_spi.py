import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from dronelib import spi
from dronelib.methods.large_spi import large_spi


@pytest.mark.parametrize(
    ("scale", "calibration", "zeros", "clip"),
    [(1, None, "upper", False), (3, (1975, 1999), "centred", True), (24, None, "upper", False)],
)
def test_the_compiled_path_gives_the_general_one(scale, calibration, zeros, clip):
    """Over shapes from 0.3 to 30,000, with gaps, zeros, traces, a constant and a late start."""
    rng, time = np.random.default_rng(scale), xr.date_range("1970-05", periods=500, freq="MS")
    shapes = np.geomspace(0.3, 3e4, 300)
    values = rng.gamma(shapes, 80 / shapes, (500, 300))
    values[rng.random(values.shape) < 0.002] = np.nan
    values[:, 100], values[:, 101], values[:450, 102] = np.nan, 7.0, np.nan
    values[-20, 103], values[-20, 104], values[-9, 105] = 0, 0.01, 9000
    rain = xr.DataArray(values, {"time": time, "site": range(300)}, attrs={"units": "mm"})
    options = {"calibration": calibration, "zeros": zeros, "clip": clip}
    with pytest.warns(UserWarning, match="cannot be fitted"):
        general = spi(rain, scale, **options)
    assert_allclose(large_spi(rain.chunk(site=170), scale, **options), general, rtol=0, atol=1e-6)
