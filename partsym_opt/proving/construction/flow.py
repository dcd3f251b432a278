"""Integer maximum flow, by OR-Tools for speed or by networkx as the independent check."""

from collections.abc import Callable, Sequence

import numpy as np

Arc = tuple[int, int, int]  # tail, head, capacity
MaxFlow = Callable[[Sequence[Arc]], list[int]]  # the flow on each arc
SOURCE, SINK = 0, 1


def ortools_flow(arcs: Sequence[Arc]) -> list[int]:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    network = SimpleMaxFlow()
    tails, heads, capacities = np.array(arcs, np.int64).T
    added = network.add_arcs_with_capacity(tails, heads, capacities)
    network.solve(SOURCE, SINK)
    return list(network.flows(added).tolist())


def networkx_flow(arcs: Sequence[Arc]) -> list[int]:
    import networkx as nx

    network: nx.DiGraph[int] = nx.DiGraph()
    network.add_weighted_edges_from(arcs, weight="capacity")
    _, flow = nx.maximum_flow(network, SOURCE, SINK)
    return [flow[tail][head] for tail, head, _ in arcs]
