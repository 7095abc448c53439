"""The three questions. Each keyword is the flag of the same name."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from ._frames import Style
from ._results import Curve, Path, Plan, Verdict
from ._run import run

Data: TypeAlias = Any
"""A path, a GeoDataFrame, a GeoSeries, a DataFrame or an array."""
Amounts: TypeAlias = Any
"""The name of a column, or a number for each row."""
Conditions: TypeAlias = str | Sequence[str] | Mapping[str, Any]
"""`"KEY"` or `"KEY=VALUE,VALUE"`, several of those, or the values to keep by each key."""
Zones: TypeAlias = Any
"""A path, a GeoDataFrame, a GeoSeries or a Shapely polygon, or a list of those."""
Length: TypeAlias = float | str
Size: TypeAlias = Length | tuple[Length, Length]


def solve(
    data: Data = None,
    *,
    side: Size | None = None,
    radius: Length | None = None,
    aspect: Size | None = None,
    margin: Length | None = None,
    sites: Data | None = None,
    cost: Amounts | None = None,
    at_nodes: bool = False,
    conflict_free: bool = False,
    existing: Data | None = None,
    reach: Amounts | None = None,
    devices: Data | None = None,
    times: Amounts | None = None,
    capacity: Amounts | None = None,
    avoid: Zones | None = None,
    avoid_layer: str | None = None,
    avoid_where: Conditions | None = None,
    inside: Zones | None = None,
    inside_layer: str | None = None,
    inside_where: Conditions | None = None,
    along: Length | None = None,
    length: str | None = None,
    snap: Length | None = None,
    network: Data | None = None,
    network_layer: str | None = None,
    network_where: Conditions | None = None,
    table: Data | None = None,
    within: float | str | None = None,
    pairs: Sequence[str | int] | str | None = None,
    table_layer: str | None = None,
    site_id: str | None = None,
    paper: str | tuple[float, float] | None = None,
    scale: float | str | None = None,
    border: float | None = None,
    overlap: float | None = None,
    turn: bool = False,
    background: Zones | None = None,
    background_layer: str | None = None,
    background_where: Conditions | None = None,
    whole: bool = False,
    unsplit: bool = False,
    budget: float | str | None = None,
    target: float | str | None = None,
    weight: Amounts | None = None,
    nodes: Data | None = None,
    layer: str | None = None,
    sites_layer: str | None = None,
    existing_layer: str | None = None,
    where: Conditions | None = None,
    sites_where: Conditions | None = None,
    existing_where: Conditions | None = None,
    id: str | None = None,
    columns: Sequence[str | int] | str | None = None,
    crs: Any = None,
    lines: Literal["ends", "pieces", "vertices"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    algorithm: str = "auto",
    epsilon: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    trace: Path | None = None,
    output: Path | Sequence[Path] | None = None,
    assignment: Path | None = None,
    certificate: Path | None = None,
    proof: Path | None = None,
    order: Literal["reading", "route"] = "reading",
    progress: bool | None = None,
) -> Plan:
    """Places the fewest shapes so that each link of `data` has an end in one.

    Args:
        data: Lines, points or polygons; or an array of rows `x, y` or `x1, y1, x2, y2`.
        side: A square's side, as in `500` or `"2km"`; a width and a height; or `"least"`.
        radius: A disc's radius, in place of `side`; or `"least"`.
        aspect: The proportions of a rectangle whose side is `"least"`.
        margin: An end counts only if it lies this far inside a shape.
        sites: The only places for a centre: points, or ids of nodes.
        cost: The sites' costs, whose sum then takes the place of their number.
        at_nodes: Centres may stand only on the ends of links.
        conflict_free: Sites that hold both ends of a link are dropped.
        existing: Shapes that are in place already.
        reach: Each site's own size, in the unit of the size, which also fills empty cells.
        devices: In place of a size, types of device: a table or a list of dicts with `name`,
            `cost` and one of `radius`, `side`, `along` or `within`; and perhaps `capacity`.
        times: How many devices each demand needs: one number, a column, or a number for each row.
        capacity: The most `weight` that a device serves: one number, a column of the sites, or a
            number for each site. Each demand then goes to one device.
        avoid, avoid_layer, avoid_where: Polygons inside which no new centre may lie.
        inside, inside_layer, inside_where: Polygons in one of which each new centre must lie.
        along: In place of a size, how far a device reaches along the links; or `"least"`.
        length, snap: The column of the links' lengths, and the gap across which ends are joined.
        network, network_layer, network_where: The links to travel on, if `data` holds points.
        table: In place of a size, which site reaches which demand: a path, a DataFrame of pairs
            or of distances, or a numpy or scipy matrix with a row for each demand.
        within: The greatest distance in `table` that counts; or `"least"`.
        pairs, table_layer, site_id: How to read the table, and the sites' ids.
        paper, scale: In place of a size, as in `"A4"` and `25000` or `"least"`; they imply `whole`.
        border, overlap: The millimetres around each map, and those that neighbours share.
        turn: Each page is portrait or landscape.
        background, background_layer, background_where: Lines and areas to draw beneath the plan.
        whole: All of each line and polygon must be covered.
        unsplit: With `whole`, each feature must lie in one shape.
        budget: Cover the most with so many shapes. With `"least"`, cover all with them.
        target: Cover this share, as in `"90%"`, or all that is `"reachable"`, with the fewest.
        weight: What each link counts for, under a budget, a target or a capacity.
        nodes, layer, sites_layer, existing_layer, id, columns, crs, lines, decimal: How to
            read the data, where that is not plain.
        where, sites_where, existing_where: Read only the records that have these attributes.
        algorithm: `"exact"` goes on until the answer is proven the best.
        epsilon: For `"ptas"`, the excess that it may have.
        time_limit: Seconds to improve for. Without it, a seed gives the same plan each time.
        seed, threads: Of the search.
        trace: A CSV file for the time, the cover and the bound at each gain.
        output, assignment, certificate: Files to write, as `Plan.write` does.
        proof: A `.pbp` file to write for VeriPB, with its model beside it.
        order: How the shapes are numbered.
        progress: Whether a long run shows progress; by default, on a terminal or in a notebook.

    Ctrl-C returns the best plan so far, whose `summary.stopped` is `"interrupt"`.

    Raises:
        ValueError: If the input is bad; or its subclass `NoCoverError`, if no cover exists.
    """
    return Plan(*run("solve", dict(locals())), Style.of(data, table, sites))


def verify(
    data: Data = None,
    cover: Data = None,
    *,
    certificate: Data | None = None,
    proof: Path | None = None,
    cover_layer: str | None = None,
    side: Size | None = None,
    radius: Length | None = None,
    aspect: Size | None = None,
    margin: Length | None = None,
    sites: Data | None = None,
    cost: Amounts | None = None,
    at_nodes: bool = False,
    conflict_free: bool = False,
    existing: Data | None = None,
    reach: Amounts | None = None,
    devices: Data | None = None,
    times: Amounts | None = None,
    capacity: Amounts | None = None,
    avoid: Zones | None = None,
    avoid_layer: str | None = None,
    avoid_where: Conditions | None = None,
    inside: Zones | None = None,
    inside_layer: str | None = None,
    inside_where: Conditions | None = None,
    along: Length | None = None,
    length: str | None = None,
    snap: Length | None = None,
    network: Data | None = None,
    network_layer: str | None = None,
    network_where: Conditions | None = None,
    table: Data | None = None,
    within: float | str | None = None,
    pairs: Sequence[str | int] | str | None = None,
    table_layer: str | None = None,
    site_id: str | None = None,
    paper: str | tuple[float, float] | None = None,
    scale: float | str | None = None,
    border: float | None = None,
    overlap: float | None = None,
    turn: bool = False,
    background: Zones | None = None,
    background_layer: str | None = None,
    background_where: Conditions | None = None,
    whole: bool = False,
    unsplit: bool = False,
    budget: float | str | None = None,
    target: float | str | None = None,
    weight: Amounts | None = None,
    nodes: Data | None = None,
    layer: str | None = None,
    sites_layer: str | None = None,
    existing_layer: str | None = None,
    where: Conditions | None = None,
    sites_where: Conditions | None = None,
    existing_where: Conditions | None = None,
    id: str | None = None,
    columns: Sequence[str | int] | str | None = None,
    crs: Any = None,
    lines: Literal["ends", "pieces", "vertices"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    output: Path | Sequence[Path] | None = None,
    assignment: Data | None = None,
) -> Verdict:
    """Judges anyone's `cover` of `data`, and recomputes the bound that `certificate` proves.

    The cover may be centres, bounds or polygons, or the ids of a table's sites. The keywords are
    those of `solve`. With a capacity, `assignment` is read and checked, and may be a DataFrame.

    Raises:
        ValueError: If the input is bad. A cover that fails is no error; see `Verdict.valid`.
    """
    return Verdict(*run("verify", dict(locals())), Style.of(data, table, sites))


def curve(
    data: Data = None,
    *,
    side: Size | None = None,
    radius: Length | None = None,
    aspect: Size | None = None,
    margin: Length | None = None,
    sites: Data | None = None,
    cost: Amounts | None = None,
    at_nodes: bool = False,
    conflict_free: bool = False,
    existing: Data | None = None,
    reach: Amounts | None = None,
    devices: Data | None = None,
    times: Amounts | None = None,
    capacity: Amounts | None = None,
    avoid: Zones | None = None,
    avoid_layer: str | None = None,
    avoid_where: Conditions | None = None,
    inside: Zones | None = None,
    inside_layer: str | None = None,
    inside_where: Conditions | None = None,
    along: Length | None = None,
    length: str | None = None,
    snap: Length | None = None,
    network: Data | None = None,
    network_layer: str | None = None,
    network_where: Conditions | None = None,
    table: Data | None = None,
    within: float | str | None = None,
    pairs: Sequence[str | int] | str | None = None,
    table_layer: str | None = None,
    site_id: str | None = None,
    paper: str | tuple[float, float] | None = None,
    scale: float | str | None = None,
    border: float | None = None,
    overlap: float | None = None,
    turn: bool = False,
    background: Zones | None = None,
    background_layer: str | None = None,
    background_where: Conditions | None = None,
    whole: bool = False,
    unsplit: bool = False,
    budget: float | str | None = None,
    target: float | str | None = None,
    weight: Amounts | None = None,
    nodes: Data | None = None,
    layer: str | None = None,
    sites_layer: str | None = None,
    existing_layer: str | None = None,
    where: Conditions | None = None,
    sites_where: Conditions | None = None,
    existing_where: Conditions | None = None,
    id: str | None = None,
    columns: Sequence[str | int] | str | None = None,
    crs: Any = None,
    lines: Literal["ends", "pieces", "vertices"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    algorithm: str = "auto",
    epsilon: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    trace: Path | None = None,
    output: Path | Sequence[Path] | None = None,
    progress: bool | None = None,
) -> Curve:
    """Finds what each budget covers, up to everything or to `budget`.

    The keywords are those of `solve`, but a curve takes no `target` or `"least"`.

    Raises:
        ValueError: If the input is bad.
    """
    return Curve(*run("curve", dict(locals())), Style.of(data, table, sites))
