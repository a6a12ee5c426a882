import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from samples import rain
from scipy import special

from dronelib import spi
from dronelib.data.readers import netcdf
from dronelib.methods.indices.compiled_spi import _shape, large_spi
from dronelib.methods.indices.standardiser import Standardiser
from dronelib.workflow.cli import main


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
    x = xr.DataArray(values, {"time": time, "site": range(300)}, attrs={"units": "mm"})
    options = {"calibration": calibration, "zeros": zeros, "clip": clip}
    with pytest.warns(UserWarning, match="cannot be fitted"):
        general = spi(x, scale, **options)
    assert_allclose(large_spi(x.chunk(site=170), scale, **options), general, rtol=0, atol=1e-6)


def test_the_compiled_shape_solves_the_gammas_likelihood_equation():
    shapes = np.geomspace(1.5, 1e3, 30)
    assert_allclose([_shape(np.log(a) - special.digamma(a)) for a in shapes], shapes, rtol=5e-10)


def test_ordinary_cells_never_take_the_general_path(monkeypatch):
    """The general path would hide any fault that makes the compiled one give up."""
    shapes, time = np.geomspace(5, 1000, 130), xr.date_range("1981-01", periods=245, freq="MS")
    values = np.random.default_rng(0).gamma(shapes, 80 / shapes, (245, 130))
    values[:, 0], values[7, 1] = np.nan, np.nan
    x = xr.DataArray(values, {"time": time, "site": range(130)}, attrs={"units": "mm"})
    with pytest.warns(UserWarning, match="cannot be fitted"):
        general = spi(x, 2)
    monkeypatch.delattr(Standardiser, "fit")
    found = large_spi(x.chunk(), 2, calibration=None, zeros="upper", clip=False)
    assert_allclose(found, general, rtol=0, atol=1e-6)


GRID = rain(15, lat=2, lon=3).rename("pr").assign_attrs(units="mm")
GRID[:, 0, 0], GRID[::36, 0, 1], GRID[-1, 1, 1] = np.nan, 0, 2000


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `dronelib spi`. Returns its file, its remarks, and the scales that were compiled."""
    monkeypatch.chdir(tmp_path)
    GRID.to_netcdf("grid.nc")

    def run(*words, large, in_memory=100):
        computed = set()

        def watched(precip, scale, **options):
            def mark(block):
                computed.add(scale)
                return block

            lazy = large_spi(precip, scale, **options)
            return lazy.map_blocks(mark, meta=np.empty((0, 0, 0), lazy.dtype))

        monkeypatch.setattr("dronelib.methods.indices.compiled_spi.large_spi", watched)
        monkeypatch.setattr("dronelib.workflow.commands.spi.LARGE", large)
        monkeypatch.setattr(netcdf, "IN_MEMORY", in_memory)
        with pytest.raises(SystemExit) as stop:
            main(["spi", "grid.nc", "--scale", "1", "6", "--out", "spi.nc", *words])
        assert stop.value.code == 0
        return xr.load_dataset("spi.nc"), capsys.readouterr().err, computed

    return run


@pytest.mark.parametrize(
    "words", [[], ["--calibration", "1982", "1993", "--zeros", "centred", "--clip"]]
)
def test_the_command_switches_above_its_limit_and_writes_the_same(command, words):
    general, said, computed = command(*words, large=GRID.size)
    assert not computed
    compiled, also_said, computed = command(*words, large=GRID.size - 1)
    assert computed == {1, 6} and "1 of 6 series" in said and "1 of 6 series" in also_said
    xr.testing.assert_allclose(compiled, general, rtol=0, atol=1e-6)
    np.testing.assert_equal(compiled.spi_6.attrs, general.spi_6.attrs)


@pytest.mark.parametrize(
    "options",
    [{"dist": "pearson3"}, {"dist": "empirical"}, {"method": "thom"}, {"method": "lmoments"}],
)
def test_the_command_keeps_the_general_path_for_any_other_fit(command, options):
    found, _, computed = command(*(f"--{name}={value}" for name, value in options.items()), large=0)
    assert not computed
    assert_allclose(found.spi_6[:, 1], spi(GRID[:, 1], 6, **options), atol=1e-6)


def test_the_command_keeps_the_general_path_for_a_grid_in_memory(command):
    assert not command(large=0, in_memory=10**9)[2]
