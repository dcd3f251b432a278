"""The paper's biregular subgraph of variables and monomials."""

from math import comb

import networkx as nx

from partsym_opt.codes.rows import monomial_name, variables
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import MAX_CODE_M
from partsym_opt.proving.construction.completion import complete


def biregular_subgraph(t: int, l: int, count: int) -> "nx.Graph[tuple[str, str]]":
    """`count` monomials of degree l in x1..xt, joined to their variables, all used equally.

    `t` is the number of variables, and must divide `count` * `l`, the number of edges. The result
    is a networkx graph.

    Nodes are ("variable", "x1") with bipartite=0, and ("monomial", "x1x2") with bipartite=1.

    >>> sorted(degree for _, degree in biregular_subgraph(4, 2, 2).degree)
    [1, 1, 1, 1, 2, 2]
    """
    t = require_int("t", t, 1, MAX_CODE_M)
    l = require_int("l", l, 0, t)
    count = require_int("count", count, 0, comb(t, l))
    if count * l % t:
        raise InputError(f"t = {t} must divide count * l = {count * l}")
    graph: nx.Graph[tuple[str, str]] = nx.Graph()
    graph.add_nodes_from((("variable", f"x{i}") for i in range(1, t + 1)), bipartite=0)
    for row in complete(t, t, {(l, 0): count}):
        node = ("monomial", monomial_name(row, t))
        graph.add_node(node, bipartite=1)
        graph.add_edges_from((("variable", f"x{i}"), node) for i in variables(row, t))
    return graph
