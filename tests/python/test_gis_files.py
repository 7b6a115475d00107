"""Workbooks and GIS files that other programs wrote, against pyproj and plain CSV."""

import shutil
import warnings

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pytest

import bdd_gpu

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

AREAS = pd.DataFrame(
    {
        "id": ["007", "Töölö", "C"],
        "population": [120.5, 80, 200],
        "lon": [24.94, 25.05, 24.85],
        "lat": [60.17, 60.22, 60.25],
    }
)
SITES = pd.DataFrame(
    {"id": ["P", "Q"], "capacity": [250, 220], "lon": [24.96, 24.95], "lat": [60.19, 60.24]}
)


def drawn(frame, crs):
    points = geopandas.points_from_xy(frame.lon, frame.lat, crs=4326)
    return geopandas.GeoDataFrame(frame.drop(columns=["lon", "lat"]), geometry=points).to_crs(crs)


def saved(frame, path, **options):
    frame.to_file(path, **options)
    return path


def optimum(demand, supply=SITES, **options):
    return bdd_gpu.solve(demand=demand, supply=supply, **options).objective


def in_miles():
    return pytest.approx(optimum(AREAS), rel=1e-6)


def in_the_plane(crs):
    areas, sites = drawn(AREAS, crs), drawn(SITES, crs)
    costs = np.array([sites.distance(point) for point in areas.geometry])
    problem = bdd_gpu.transport(list(AREAS.population), list(SITES.capacity), costs)
    return pytest.approx(bdd_gpu.solve(problem).objective, rel=1e-6)


@pytest.mark.parametrize("extension", ["shp", "gpkg", "geojson"])
@pytest.mark.parametrize("crs", [4326, 4674, 3067, 3857])
def test_any_system_beside_degrees(tmp_path, extension, crs):
    result = bdd_gpu.solve(
        demand=saved(drawn(AREAS, crs), tmp_path / f"areas.{extension}"), supply=SITES
    )
    assert result.objective == in_miles()
    assert set(result.flows.demand_id) == set(AREAS.id)


def test_projected_systems(tmp_path):
    def solve(*systems):
        areas = saved(drawn(AREAS, systems[0]), tmp_path / "areas.shp")
        return optimum(areas, saved(drawn(SITES, systems[1]), tmp_path / "sites.gpkg"))

    assert solve(3067, 3067) == in_the_plane(3067)
    with pytest.warns(UserWarning, match="converted from .*EPSG:3879.* the metre"):
        assert solve(3067, 3879) == in_the_plane(3067)
    with pytest.warns(UserWarning, match="Web Mercator.* in miles"):
        assert solve(3857, 3857) == in_miles()
    grid = drawn(AREAS, 3067)
    plain = pd.DataFrame(grid.drop(columns="geometry")).assign(x=grid.geometry.x, y=grid.geometry.y)
    with pytest.raises(bdd_gpu.InputError, match="--demand-crs"):
        optimum(plain)
    assert optimum(plain, demand_crs="EPSG:3067") == in_miles()


def test_polygons_layers_and_archives(tmp_path):
    areas = drawn(AREAS, 3067)
    areas.geometry = areas.buffer(500)
    both = saved(areas, tmp_path / "both.gpkg", layer="areas")
    saved(drawn(SITES, 3067), both, layer="sites")
    result = bdd_gpu.solve(demand=both, supply=both, output=tmp_path / "out", report=True)
    assert result.objective == in_the_plane(3067)
    saved(areas[:1], both, layer="one area")
    with pytest.raises(bdd_gpu.InputError, match="several sheets or layers fit.*both.gpkg:areas"):
        optimum(both)
    assert optimum(f"{both}:areas") == in_miles()
    (tmp_path / "shapes").mkdir()
    saved(areas, tmp_path / "shapes/areas.shp")
    packed = shutil.make_archive(tmp_path / "areas", "zip", tmp_path / "shapes")
    assert optimum(AREAS[["id", "population"]], demand_places=packed) == in_miles()


def test_a_truncated_shapefile_is_refused(tmp_path):
    path = saved(drawn(AREAS, 4326), tmp_path / "areas.shp")
    for part in (path, path.with_suffix(".dbf")):
        whole = part.read_bytes()
        part.write_bytes(whole[:-30])
        with pytest.raises(bdd_gpu.InputError, match="areas.shp"):
            optimum(path)
        part.write_bytes(whole)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path


def test_workbooks(tmp_path):
    areas = [["Children, by area"], [], AREAS.columns, *AREAS.to_numpy()]
    path = workbook(
        tmp_path / "a.xlsx", notes=[["Made up"]], areas=areas, sites=[SITES, *SITES.to_numpy()]
    )
    result = bdd_gpu.solve(demand=path, supply=path)
    assert result.objective == in_miles()
    assert set(result.flows.demand_id) == set(AREAS.id)
    for cell, cause in [("many", "is not a number"), ("=A1", "missing"), ("1,200", "--decimal")]:
        with pytest.raises(bdd_gpu.InputError, match=f"a.xlsx:7: column 'population'.*{cause}"):
            optimum(workbook(path, areas=[*areas, ["D", cell, 25, 60]]))
    tableau = [[None, "A", "B", "Supply"], ["P", 1.5, 4, 9], ["Q", None, 2, 9], ["Demand", 2, 3]]
    assert bdd_gpu.solve(workbook(path, tableau=tableau)).objective == 9


def test_analysts_files_solve_with_flags_alone(shared):
    folder = shared / "data/analysts"
    times = folder / "brighton_travel_matrix_driving.csv"
    people = pd.read_csv(folder / "brighton_demand.csv", index_col=0).demand
    nearest = pd.read_csv(times, index_col=0).min(axis=1)
    brighton = optimum(
        folder / "brighton_demand.csv", folder / "brighton_sites.geojson", costs=times, capacity=1e9
    )
    assert brighton == pytest.approx((people * nearest).sum())

    schools = bdd_gpu.solve(
        demand=folder / "schools_grade12_2081.tsv",
        supply=folder / "centers_grade12_2081.tsv",
        demand_columns="id=scode",
        supply_columns="id=cscode",
        serve_max=True,
    )
    assert schools.status == "optimal"

    cells = geopandas.read_file(folder / "helsinki_population_grid_2020.gpkg")
    centre = pd.DataFrame({"lat": [60.17], "lon": [24.94], "capacity": [1e9]})
    with warnings.catch_warnings(action="ignore"):
        metres = cells.to_crs(3067).centroid.distance(drawn(centre, 3067).geometry[0])
    helsinki = optimum(folder / "helsinki_population_grid_2020.gpkg", centre, units="km")
    assert helsinki == pytest.approx((cells.population * metres).sum() / 1000, rel=0.01)
