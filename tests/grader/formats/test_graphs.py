"""build_maze fills networkx's private tables. A release of networkx that changes them must fail here."""

import pickle

import networkx as nx
import pytest

from mazegrade.model.maze import build_maze

PASSAGES = [((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1, 1), (1, 0)), ((1, 0), (0, 0)), ((0, 1), (0, 2))]
TUNNELS = [((0, 2), (2, 0))]


def test_the_graph_equals_one_built_with_the_public_methods():
    ours = build_maze("square", 3, 3, PASSAGES, TUNNELS).graph
    public = nx.Graph()
    public.add_nodes_from((row, col) for row in range(3) for col in range(3))
    public.add_edges_from(PASSAGES + TUNNELS)
    for graph in (ours, ours.copy(), pickle.loads(pickle.dumps(ours))):
        assert nx.utils.graphs_equal(graph, public)
        assert (list(graph), list(graph.edges), dict(graph.degree)) == (
            list(public),
            list(public.edges),
            dict(public.degree),
        )
        assert nx.shortest_path(graph, (0, 0), (2, 0)) == [(0, 0), (0, 1), (0, 2), (2, 0)]
        assert nx.number_connected_components(graph) == 4


def test_the_graph_is_frozen():
    with pytest.raises(nx.NetworkXError):
        build_maze("square", 3, 3, PASSAGES).graph.add_edge((2, 1), (2, 2))
