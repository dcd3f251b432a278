"""A frontier as rows, for the terminal, CSV and JSON alike."""

from partsym_opt.proving.problem.frontier import Frontier
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.frontier import monomial_rival

Row = tuple[object, ...]

_MEASURES = {
    "decreasing": ("min_distance", "min_weight_count"),
    "chain": ("designed_distance", "chain", "monomial_projected_dim"),
}


def file_name(point: Solution) -> str:
    """An unfinished point has a name of its own, so that it never replaces a proved one."""
    found = [] if point.projected_dim is None else [f"p{point.projected_dim}"]
    status = [] if point.status == "optimal" else [point.status]
    return "-".join([point.instance.name, *found, *status]) + ".json"


def frontier_rows(points: Frontier, finished: bool = True) -> list[Row]:
    """A header and a row for each point. A last row marks a frontier that is incomplete."""
    measures = _MEASURES[points[0].instance.structure]
    blank = (None,) * len(measures)
    rows: list[Row] = [("projected_dim", *measures, "status", "proof", "file")]
    for point in points:
        cells = _measures(point, points) or blank
        rows.append((point.projected_dim, *cells, point.status, point.proof, file_name(point)))
    if not (finished and points.complete):
        rows.append((None, *blank, "incomplete", "none", None))
    return rows


def _measures(point: Solution, points: Frontier) -> Row:
    if (chain := point.chain) is not None:
        distance = chain.designed_distance
        return distance, " ".join(map(str, chain.dims)), _monomial(points, distance)
    if point.design is None or point.projected_dim is None:
        return ()
    return point.design.min_distance, point.design.min_weight_count


def _monomial(points: Frontier, distance: int) -> int | str:
    """The least projected dimension of a decreasing monomial code with at least this distance."""
    if (rival := monomial_rival(points[0].instance, distance)) is None:
        return "none"
    for solution in points.monomial:
        if solution.settled and solution.instance.r >= rival.r:
            if solution.code is None:
                return "none"
            if solution.code.degree <= rival.r:
                return solution.code.derivative_dims[0]
    return "unknown"
