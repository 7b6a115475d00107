"""Routes on OpenStreetMap extracts, beside a search that shares no code with the program's."""

import warnings
from itertools import pairwise

import numpy as np
import osmium
import pandas as pd
import pytest
import scipy.sparse
from scipy.sparse.csgraph import connected_components, dijkstra

import bdd_gpu

KM_IN_A_DEGREE = np.radians(3958.8 * 1.609344)
DRIVING = {"motorway": 100, "trunk": 80, "primary": 60, "secondary": 50, "tertiary": 40}
DRIVING |= {
    f"{name}_link": speed for name, speed in zip(DRIVING, (50, 45, 40, 35, 30), strict=True)
}
DRIVING |= {"unclassified": 30, "residential": 25, "road": 25, "service": 15, "living_street": 10}
PATHS = {"track", "pedestrian", "footway", "path", "cycleway", "bridleway", "corridor"}
PATHS |= {"platform", "steps"}
CLOSED = {"no", "private", "agricultural", "forestry", "delivery", "emergency", "military"}
CLOSED |= {"permit", "psv", "bus"}
OPEN = {"yes", "designated", "permissive", "destination"}


def use_of(tags, travel):
    """The speed along the way and against it, by the rules in docs/planning.md."""
    kind = tags.get("highway", "")
    if kind not in DRIVING and kind not in PATHS:
        return 0, 0
    if travel == "walk":
        for_cars = kind.startswith("motorway") or tags.get("motorroad") == "yes"
        if tags.get("foot", tags.get("access")) in CLOSED or (
            for_cars and tags.get("foot") not in OPEN
        ):
            return 0, 0
        speed, oneway = 2.5 if kind == "steps" else 5, tags.get("oneway:foot")
    else:
        own = tags.get("motorcar", tags.get("motor_vehicle", tags.get("vehicle")))
        speed = DRIVING.get(kind, 10 if own in OPEN else 0)
        if (own or tags.get("access")) in CLOSED or tags.get("area") == "yes":
            return 0, 0
        if tags.get("maxspeed", "").isdigit():
            speed = min(speed, int(tags["maxspeed"]))
        implied = kind == "motorway" or tags.get("junction") in ("roundabout", "circular")
        oneway = tags.get("oneway", "yes" if implied else "no")
    return speed * (oneway not in ("-1", "reversible")), speed * (
        oneway not in ("yes", "reversible")
    )


def kilometres(a, b):
    narrowing = np.cos(np.radians((a[..., 1] + b[..., 1]) / 2))
    return KM_IN_A_DEGREE * np.hypot((a - b)[..., 0] * narrowing, (a - b)[..., 1])


def plain_minutes(extract, travel, origins, destinations):
    numbers, places, rows = {}, [], []
    for way in osmium.FileProcessor(extract).with_locations():
        if not way.is_way() or not any(speeds := use_of(dict(way.tags), travel)):
            continue
        joins = way.tags.get("tunnel") != "yes"
        joins &= travel == "walk" or not way.tags["highway"].startswith("motorway")
        nodes = list(way.nodes)
        for pair in pairwise(nodes):
            if all(node.location.valid() for node in pair):
                for node in pair:
                    if numbers.setdefault(node.ref, len(places)) == len(places):
                        places.append((node.lon, node.lat))
                rows.append((numbers[pair[0].ref], numbers[pair[1].ref], *speeds, joins))
    places, (tail, head, along, against, joins) = (
        np.array(places),
        map(np.array, zip(*rows, strict=True)),
    )
    length = kilometres(places[tail], places[head])
    with np.errstate(divide="ignore", invalid="ignore"):
        ahead, back = (
            np.where(speed > 0, 60 * length / speed, np.inf) for speed in (along, against)
        )
    links = pd.DataFrame({"a": [*tail, *head], "b": [*head, *tail], "minutes": [*ahead, *back]})
    links = links[links["minutes"] < np.inf].groupby(["a", "b"], as_index=False).min()
    graph = scipy.sparse.csr_array((links["minutes"], (links["a"], links["b"])), [len(places)] * 2)
    parts = connected_components(graph, connection="strong")[1]
    joins &= (parts[tail] == parts[head]) & (np.bincount(parts)[parts[tail]] >= 1000)

    def snap(place):
        squeeze = np.array([np.cos(np.radians(place[1])), 1])
        step, aside = (places[head] - places[tail]) * squeeze, (place - places[tail]) * squeeze
        part = np.clip((step * aside).sum(1) / np.maximum((step * step).sum(1), 1e-30), 0, 1)
        away = kilometres(places[tail] + part[:, None] * (places[head] - places[tail]), place)
        k = np.where(joins, away, np.inf).argmin()
        return k, part[k], 60 * away[k] / (5 if travel == "walk" else 15)

    def of(part, minutes):
        return part * minutes if part > 0 else 0

    ends, table = [snap(place) for place in destinations], []
    for k, part, start in map(snap, origins):
        from_head, from_tail = dijkstra(graph, indices=[head[k], tail[k]])
        to = np.minimum(from_head + of(1 - part, ahead[k]), from_tail + of(part, back[k]))
        row = []
        for e, at, stop in ends:
            ways = [to[tail[e]] + of(at, ahead[e]), to[head[e]] + of(1 - at, back[e])]
            ways += [of(abs(at - part), ahead[k] if at >= part else back[k])] * int(e == k)
            row.append(start + min(ways) + stop)
        table.append(row)
    return np.array(table)


def our_minutes(tmp_path, extract, travel, origins, destinations, **options):
    demand, supply = (
        pd.DataFrame(side, columns=["lon", "lat"]) for side in (origins, destinations)
    )
    tables = {"roads": extract, "travel": travel, "demand_each": 1, "capacity": 1}
    bdd_gpu.tables(demand, supply, **tables, **options).write(tmp_path / "tables")
    pairs = pd.read_csv(tmp_path / "tables/costs.csv")
    minutes = np.full((len(demand), len(supply)), np.inf)
    minutes[pairs["origin"] - 1, pairs["dest"] - 1] = pairs["cost"]
    return minutes


@pytest.mark.parametrize("travel", ["walk", "drive"])
def test_porto_alegre(shared, tmp_path, travel):
    extract, cells = (
        shared / "data/roads/poa_osm.pbf",
        pd.read_csv(shared / "data/roads/poa_hexgrid.csv"),
    )
    origins = cells[["lon", "lat"]].to_numpy()[::9]
    schools = cells.loc[cells["schools"] > 0, ["lon", "lat"]].to_numpy()[::2]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        ours = our_minutes(tmp_path, extract, travel, origins, schools)
    assert ours == pytest.approx(plain_minutes(extract, travel, origins, schools), abs=1e-3)


@pytest.fixture
def square(tmp_path):
    """A ring of four streets of 1 km on the equator, whose southern side has these tags."""

    def write(**tags):
        path, side = tmp_path / "square.osm.pbf", 1 / KM_IN_A_DEGREE
        path.unlink(missing_ok=True)
        corners = [
            (0, 0),
            (side, 0),
            (side, side),
            (0, side),
            (side / 2, -0.002),
            (side / 2, -0.001),
        ]
        with osmium.SimpleWriter(path) as writer:
            for number, place in enumerate(corners, 1):
                writer.add_node(osmium.osm.mutable.Node(id=number, location=place))
            street = {"highway": "unclassified"}
            ways = [([1, 2], street | tags), ([2, 3, 4, 1], street), ([5, 6], street)]
            for number, (nodes, own) in enumerate(ways, 1):
                writer.add_way(osmium.osm.mutable.Way(id=number, nodes=nodes, tags=own))
        return path, corners

    return write


@pytest.mark.parametrize(
    ("travel", "tags", "east", "west"),
    [
        ("drive", {}, 2, 2),
        ("drive", {"oneway": "yes"}, 2, 6),
        ("drive", {"oneway": "-1"}, 6, 2),
        ("drive", {"junction": "roundabout"}, 2, 6),
        ("drive", {"highway": "motorway"}, 0.6, 6),
        ("drive", {"maxspeed": "10 mph"}, 3.728, 3.728),
        ("drive", {"access": "private"}, 6, 6),
        ("drive", {"access": "no", "motorcar": "yes"}, 2, 2),
        ("drive", {"highway": "footway"}, 6, 6),
        ("walk", {"oneway": "yes"}, 12, 12),
        ("walk", {"highway": "motorway"}, 36, 36),
        ("walk", {"highway": "steps"}, 24, 24),
        ("walk", {"foot": "no"}, 36, 36),
    ],
)
def test_tags_decide_the_way(tmp_path, square, travel, tags, east, west):
    extract, corners = square(**tags)
    minutes = our_minutes(tmp_path, extract, travel, corners[:2], corners[:2])
    assert minutes == pytest.approx(np.array([[0, east], [west, 0]]), abs=1e-3)


def test_a_site_joins_the_large_part_and_the_way_there_counts(tmp_path, square):
    extract, corners = square()
    with pytest.warns(UserWarning, match="1 of 1 sites are over 500 m from a usable road"):
        minutes = our_minutes(tmp_path, extract, "walk", [(corners[4][0], -0.006)], corners[:1])
    assert minutes[0, 0] == pytest.approx(12 * (0.006 * KM_IN_A_DEGREE + 0.5), abs=1e-3)


def test_sites_outside_the_extract_are_named(tmp_path, square):
    extract, corners = square()
    sites = [corners[0], (1, 1)]
    with pytest.raises(
        bdd_gpu.InputError, match=r"'2', at latitude 1.0.* 1 of its sites are outside"
    ):
        our_minutes(tmp_path, extract, "walk", sites, corners[:1])
    with pytest.warns(UserWarning, match="have no routes"):
        minutes = our_minutes(tmp_path, extract, "walk", sites, corners[:1], skip_invalid=True)
    assert minutes.tolist() == [[0], [np.inf]]


def test_an_extract_that_is_cut_anywhere_or_damaged_is_refused(tmp_path, square):
    extract, corners = square()
    whole = extract.read_bytes()
    for end in range(len(whole)):
        extract.write_bytes(whole[:end])
        with pytest.raises(bdd_gpu.InputError, match=r"truncated|no OpenStreetMap extract"):
            our_minutes(tmp_path, extract, "walk", corners[:1], corners[:1])
    extract.write_bytes(whole[:-9] + bytes(9))
    with pytest.raises(bdd_gpu.InputError, match="damaged"):
        our_minutes(tmp_path, extract, "walk", corners[:1], corners[:1])


def test_sydney_is_exact_and_routed_once(shared, command, tmp_path):
    case, stored = shared / "cases/sydney-roads", tmp_path / "sydney.bin"
    tables = [f"--{name}={case / name}.csv" for name in ("demand", "supply")]
    flags = ["--roads", case / "links.csv", "--radius", 15, "--unmet-cost", 60]
    assert command("import", *tables, *flags, "-o", stored)["arcs"] == 9_097_461
    assert command("solve", stored)["objective"] == pytest.approx(10862002.37, rel=1e-12)
