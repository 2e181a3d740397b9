"""Places off the network, from pandas and GeoPandas tables."""

import pickle
from pathlib import Path
from typing import Any

import geopandas
import networkx
import pandas
import pytest
from shapely import LineString, Point

import spanwright

BEND = LineString([(0, 0), (500, 0), (500, 400)])
HOMES = pandas.DataFrame(
    {"name": ["Ash", "Elm", "Oak"], "x": [100, 300, 530], "y": [20, -10, 300], "people": [2, 1, 1]}
)


def as_points(table: Any, crs: str = "EPSG:2056") -> Any:
    points = geopandas.points_from_xy(table.x, table.y)
    return geopandas.GeoDataFrame(table.drop(columns=["x", "y"]), geometry=points, crs=crs)


def street_graph() -> "networkx.MultiDiGraph[int]":
    """One bent two-way street, as OSMnx has it."""
    graph: networkx.MultiDiGraph[int] = networkx.MultiDiGraph(crs="EPSG:2056")
    graph.add_nodes_from([(0, {"x": 0, "y": 0}), (1, {"x": 500, "y": 400})])
    graph.add_edge(0, 1, length=900, geometry=BEND)
    graph.add_edge(1, 0, length=900, geometry=BEND.reverse())
    return graph


def street_table() -> Any:
    ends = pandas.MultiIndex.from_tuples([(0, 1, 0)], names=["u", "v", "key"])
    return geopandas.GeoDataFrame({"length": [900]}, ends, geometry=[BEND], crs="EPSG:2056")


def street_lines() -> Any:
    return geopandas.GeoDataFrame(geometry=[BEND], crs="EPSG:2056")


@pytest.mark.parametrize("streets", [street_graph, street_table, street_lines])
@pytest.mark.parametrize("homes", [HOMES, as_points(HOMES), HOMES.set_index("name")])
def test_homes_join_the_course_of_a_street(streets: Any, homes: Any) -> None:
    result = spanwright.median(streets(), 2, demands=homes)
    assert (result.objective, sorted(result.facilities or [])) == (280, ["Ash@road", "Oak@road"])
    assert result.assignments is not None
    assert result.assignments["Elm"].distance == 210
    assert "the longest walk to an edge is 30" in str(result.reading)


def test_a_result_keeps_the_callers_ids_and_its_places_when_it_is_pickled() -> None:
    homes = HOMES.drop(columns="name")
    result = spanwright.center(street_graph(), 1, demands=homes, vertex_only=True)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.facilities == [0]
    assert copy.assignments["client:2"].distance == 830
    assert copy.to_networkx().nodes["client:0"]["role"] == "place"
    assert copy.to_svg() == result.to_svg()
    again = spanwright.center(street_graph(), 1, demands=homes, start=result)
    assert again.objective == 500


def test_sites_fixed_facilities_and_opening_costs_may_be_places(tmp_path: Path) -> None:
    depots = pandas.DataFrame({"x": [100, 490], "y": [-5, 400]}, ["West", "North"])
    graph, file = street_graph(), tmp_path / "homes.csv"
    HOMES.to_csv(file, index=False)
    result = spanwright.median(graph, 1, demands=file, sites=as_points(depots).geometry)
    assert (result.objective, result.facilities) == (1000, ["West"])
    result = spanwright.median(graph, 1, demands=HOMES, sites=depots, fixed=["North"])
    assert result.objective == 2420
    costs = {"West": 1000, "North": 70}
    assert (
        spanwright.median(graph, demands=HOMES, sites=depots, opening_costs=costs).objective == 1475
    )
    result = spanwright.median(graph, 3, demands=HOMES, direction="to-facility", walk_cost=2)
    assert result.objective == 160


def test_a_table_without_coordinates_names_vertices() -> None:
    for demands in (
        pandas.DataFrame({"vertex": [1, 0], "demand": [5, 2]}),
        pandas.DataFrame({"demand": [2, 5]}),
    ):
        result = spanwright.median(street_graph(), 1, demands=demands)
        assert (result.objective, result.facilities) == (1800, [1])


def test_longitude_and_latitude_give_kilometres() -> None:
    streets = geopandas.GeoDataFrame(geometry=[LineString([(30, 0), (30.02, 0)])], crs="EPSG:4326")
    homes = geopandas.GeoDataFrame(geometry=[Point(30.01, 0.001)], crs="EPSG:4326")
    assert spanwright.median(streets, 1, demands=homes).objective == pytest.approx(0.111195, 1e-5)


def test_points_of_a_geodataframe_are_a_network() -> None:
    points = geopandas.GeoDataFrame(geometry=[Point(0, 0), Point(3, 4), Point(6, 8)], crs=2056)
    result = spanwright.median(points, 1)
    assert (result.objective, result.facilities) == (10, [1])


def test_another_reference_system_is_named() -> None:
    with pytest.raises(spanwright.InputError, match=r"EPSG:25832, but .* EPSG:2056"):
        spanwright.median(street_lines(), 1, demands=as_points(HOMES, "EPSG:25832"))
    with pytest.raises(spanwright.InputError, match=r"longitude and latitude, but .* EPSG:2056"):
        spanwright.median(street_graph(), 1, demands=as_points(HOMES).to_crs(4326))
    areas = as_points(HOMES).buffer(1)
    with pytest.raises(spanwright.InputError, match="row 0 is not a point"):
        spanwright.median(street_graph(), 1, sites=areas)
