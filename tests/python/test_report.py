"""The report in headless Chromium. A folder in BDD_SCREENSHOTS gets a picture of each layer."""

import json
import os
import shutil
from contextlib import contextmanager

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import bdd_gpu

PICTURE = "document.getElementById('map').toDataURL()"
NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@contextmanager
def opened(browser, folder):
    page = browser.new_page(viewport={"width": 1140, "height": 1120}, offline=True)
    trouble, address = [], (folder / "report.html").as_uri()
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error.message))
    page.on("request", lambda request: request.url == address or trouble.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert trouble == []


def picture(page):
    page.evaluate(NEXT_FRAME)
    return page.evaluate(PICTURE)


def expect_working_map(page, name, layers=6):
    pictures = set()
    for number, button in enumerate(page.locator("#layers button").all()):
        button.click()
        pictures.add(picture(page))
        if "BDD_SCREENSHOTS" in os.environ:
            page.screenshot(
                path=f"{os.environ['BDD_SCREENSHOTS']}/{name}-{number}.png", full_page=number == 0
            )
    assert len(pictures) == layers
    page.click("#closer")
    assert picture(page) not in pictures
    page.click("#whole")
    assert picture(page) in pictures


def test_georgia_from_the_census_file(browser, shared, command, tmp_path):
    summary = command(
        *(
            "solve",
            "--demand",
            shared / "data/census/CenPop2020_Mean_TR13.txt",
            "--demand-scale",
            0.0022,
        ),
        *(
            "--supply",
            shared / "data/facilities/hospitals_hifld_GA.csv",
            "--supply-where",
            "STATUS=OPEN",
        ),
        *("--skip-invalid", "--radius", 30, "--unmet-cost", 100, "--output", tmp_path, "--report"),
    )
    assert summary["objective"] == pytest.approx(297470.9604, rel=1e-6)
    with opened(browser, tmp_path) as page:
        assert f"{summary['unmet']:,.0f}" in page.inner_text(".figures")
        assert page.locator("section:has-text('By region') tbody tr").count() == 159
        assert page.locator(".plot polyline").count() == 2
        expect_working_map(page, "georgia")


def test_california_stays_small(browser, shared, tmp_path):
    case = shared / "cases" / "ca-clustered"
    bdd_gpu.solve(
        demand=case / "demand.csv",
        supply=case / "supply.csv",
        radius=20,
        unmet_cost=100,
        output=tmp_path,
        report=True,
    )
    assert (tmp_path / "report.html").stat().st_size < 10e6
    with opened(browser, tmp_path) as page:
        expect_working_map(page, "california")


def test_users_text_stays_text(browser, tmp_path):
    text = "</script><img src=x onerror=alert(1)>\"'&amp;<!--"
    sites = pd.DataFrame({"id": [text], "region": text, "x": 0, "y": 0, "demand": 2, "capacity": 1})
    bdd_gpu.solve(demand=sites, supply=sites, radius=1, unmet_cost=5, output=tmp_path, report=True)
    with opened(browser, tmp_path) as page:
        assert page.locator("img").count() == 0
        assert page.locator("td").all_inner_texts().count(text) == 2
        picture(page)
        page.hover("#map")
        assert page.inner_text("#tip").startswith(f"Area {text}")
    feature = json.loads((tmp_path / "flows.geojson").read_text())["features"][0]
    assert feature["properties"] == {"demand_id": text, "supply_id": text, "flow": 1, "cost": 0}


@pytest.mark.parametrize("places", [{"lon": 25.5, "lat": 60.5}, {}])
def test_polygons_are_drawn_with_their_holes(browser, tmp_path, places):
    ring = "POLYGON ((24 60, 27 60, 27 61, 24 61), (25 60.4, 26 60.4, 26 60.6, 25 60.6))"
    areas = pd.DataFrame({"id": ["ring", "far"], "demand": 2, "geometry": ring})
    areas.loc[1, "geometry"] = "POLYGON ((26.8 60.9, 26.9 60.9, 26.9 60.95))"
    bdd_gpu.solve(
        demand=areas,
        supply=pd.DataFrame({"id": ["P"], "capacity": 3, **places}),
        costs=pd.DataFrame({"origin": ["ring"], "dest": "P", "cost": 1}),
        serve_max=True,
        output=tmp_path,
        report=True,
    )
    with opened(browser, tmp_path) as page:
        assert "no supplier in reach: 'far'" in page.inner_text("main")
        assert page.locator("#layers button").count() == (6 if places else 3)
        picture(page)
        size = page.locator("#map").bounding_box()
        for across, expected in ((0.3, "Area ring"), (0.5, "")):
            page.hover("#map", position={"x": across * size["width"], "y": size["height"] / 2})
            assert page.text_content("#tip").partition("\n")[0] == expected


def test_an_infeasible_problem_shows_its_short_areas(browser, tmp_path):
    bdd_gpu.solve(bdd_gpu.generate("georgia", as_drawn=True), output=tmp_path, report=True)
    with opened(browser, tmp_path) as page:
        assert "not all demand can be served" in page.inner_text("main")
        expect_working_map(page, "infeasible", layers=1)


def test_a_linear_program_shows_its_blocks(browser, tmp_path):
    bdd_gpu.solve(
        bdd_gpu.generate("mkp", outer_density=0.001),
        partition="community",
        output=tmp_path,
        report=True,
    )
    with opened(browser, tmp_path) as page:
        assert all(path.get_attribute("d") for path in page.locator(".matrix path").all())
        assert page.locator(".matrix path").count() == 3
        if "BDD_SCREENSHOTS" in os.environ:
            page.screenshot(path=f"{os.environ['BDD_SCREENSHOTS']}/program.png", full_page=True)


def test_rules_get_their_layer_and_sections(browser, shared, tmp_path):
    case = shared / "cases/ga-planning"
    tables = {name: case / f"{name}.csv" for name in ("demand", "supply", "group_limits")}
    tables |= {"radius": 30, "unmet_cost": 100, "demand_columns": "group=payer", "report": True}
    columns = "minimum=least,extra=room,extra_cost=room_cost"
    with pytest.warns(UserWarning, match="no supplier in reach"):
        bdd_gpu.solve(**tables, supply_columns=columns, extra_budget=500, output=tmp_path)
    with opened(browser, tmp_path) as page:
        expect_working_map(page, "rules", layers=7)
        text = page.inner_text("body")
    for words in ("The plan adds 500 units", "By group", "The least loads that cost most"):
        assert words in text

    with pytest.warns(UserWarning, match="no supplier in reach"):
        bdd_gpu.solve(**tables, supply_columns="minimum=capacity", output=tmp_path)
    with opened(browser, tmp_path) as page:
        expect_working_map(page, "unfilled", layers=1)
        assert "a least load cannot be filled" in page.inner_text("body")


@pytest.mark.filterwarnings("ignore")
def test_walking_to_school_in_porto_alegre(browser, shared, tmp_path):
    cells = shared / "data/roads/poa_hexgrid.csv"
    bdd_gpu.solve(
        **{"demand": cells, "demand_scale": 0.15, "supply": cells, "supply_where": "schools>0"},
        **{"supply_columns": "capacity=schools", "capacity_scale": 700, "unmet_cost": 60},
        roads=shared / "data/roads/poa_osm.pbf",
        travel="walk",
        radius=30,
        output=tmp_path,
        report=True,
    )
    with opened(browser, tmp_path) as page:
        expect_working_map(page, "roads")
        assert "No trip may exceed 30 minutes" in page.inner_text("body")
