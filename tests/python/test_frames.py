"""Data frames and arrays, as pandas, GeoPandas and NumPy hand them over."""

import datetime

import geopandas
import numpy as np
import pandas as pd
import pytest

import bdd_gpu

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

DEMAND, CAPACITY = [120, 80, 200], [250, 220]
COSTS = np.array([[5, 22], [14, 9], [30, 6.0]])
OPTIMUM = 120 * 5 + 60 * 14 + 20 * 9 + 200 * 6
WITHOUT_14 = 120 * 5 + 80 * 9 + 60 * 30 + 140 * 6
AREAS = pd.DataFrame({"id": list("ABC"), "population": DEMAND})
SITES = pd.DataFrame({"id": list("PQ"), "capacity": CAPACITY})


def pairs(origins="ABC", dests="PQ"):
    rows = [(origins[i], dests[j], cost) for (i, j), cost in np.ndenumerate(COSTS)]
    return pd.DataFrame(rows, columns=["origin", "dest", "cost"])


def optimum(problem):
    return bdd_gpu.solve(problem).objective


def test_a_masked_cost_is_no_route():
    assert optimum(bdd_gpu.transport(DEMAND, CAPACITY, np.ma.masked_equal(COSTS, 14))) == WITHOUT_14
    with pytest.raises(bdd_gpu.InputError, match="demand has masked entries"):
        bdd_gpu.transport(np.ma.masked_equal(DEMAND, 80), CAPACITY, COSTS)
    with pytest.raises(bdd_gpu.InputError, match=r"at \(1, 0\) is not a number.*inf"):
        bdd_gpu.transport(DEMAND, CAPACITY, np.where(COSTS == 14, np.nan, COSTS))


def test_durations_count_in_minutes():
    seconds = (COSTS * 60).astype("timedelta64[s]")
    objects = [[datetime.timedelta(minutes=cost) for cost in row] for row in COSTS]
    for times in (seconds, seconds.astype("timedelta64[ns]"), pd.DataFrame(seconds), objects):
        assert optimum(bdd_gpu.transport(DEMAND, CAPACITY, times)) == OPTIMUM
    trips = pairs().assign(cost=seconds.ravel())
    assert optimum(bdd_gpu.tables(AREAS, SITES, trips)) == OPTIMUM
    trips.loc[2, "cost"] = pd.NaT
    assert optimum(bdd_gpu.tables(AREAS, SITES, trips)) == WITHOUT_14


@pytest.mark.parametrize("labels", [[1, 2, 3], [0, 1, 2], ["A", "B", "C"]])
def test_an_unnamed_index_holds_the_ids(labels):
    areas = pd.DataFrame({"population": DEMAND}, index=labels)
    for rows in (areas, areas.sort_values("population")):
        result = bdd_gpu.solve(demand=rows, supply=SITES, costs=pairs(labels))
        assert result.objective == OPTIMUM


def test_a_filtered_frame_keeps_its_row_numbers():
    areas = pd.DataFrame({"population": DEMAND, "x": 0, "y": 0}).query("population > 100")
    result = bdd_gpu.solve(demand=areas, supply=SITES.assign(x=1, y=0))
    assert set(result.flows.demand_id) == {"1", "2"}


def test_costs_in_other_shapes():
    wide = pd.DataFrame(COSTS, index=list("ABC"), columns=list("PQ"))
    by_pair = pairs().set_index(["origin", "dest"])
    for costs in (wide, wide.T, by_pair, [pairs()[:2], pairs()[2:]]):
        assert optimum(bdd_gpu.tables(AREAS, SITES, costs)) == OPTIMUM


def test_geodataframes_and_parquet(tmp_path):
    areas = AREAS.assign(lon=[24.94, 25.05, 24.85], lat=[60.17, 60.22, 60.25])
    sites = SITES.assign(lon=[24.96, 24.95], lat=[60.19, 60.24])
    expected = pytest.approx(optimum(bdd_gpu.tables(areas, sites)), rel=1e-6)
    points = geopandas.points_from_xy(areas.lon, areas.lat, crs=4326)
    drawn = geopandas.GeoDataFrame(AREAS, geometry=points)
    projected = drawn.to_crs(3067)
    polygons = projected.assign(geometry=projected.buffer(300)).rename_geometry("area")
    for frame in (areas, drawn, projected, polygons):
        frame.to_parquet(tmp_path / "areas.parquet")
        assert optimum(bdd_gpu.tables(frame, sites)) == expected
        assert optimum(bdd_gpu.tables(tmp_path / "areas.parquet", sites)) == expected
        assert optimum(bdd_gpu.tables(AREAS, sites, demand_places=frame)) == expected
    (tmp_path / "cut.parquet").write_bytes(b"PAR1 and no more")
    with pytest.raises(bdd_gpu.InputError, match="cut.parquet"):
        bdd_gpu.tables(tmp_path / "cut.parquet", sites)
