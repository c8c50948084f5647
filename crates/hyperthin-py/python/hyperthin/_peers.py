"""The objects of XGI, HyperNetX, HypergraphX and NetworkX, there and back."""

import sys
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from ._named import Named, Taken, from_edges
from ._values import Floats, Ints, is_a


def from_xgi(data: Any, weights: Any) -> Taken:
    xgi = sys.modules["xgi"]
    directed = isinstance(data, xgi.DiHypergraph)
    ids = list(data.edges)
    edges = data.edges.dimembers() if directed else data.edges.members()
    if weights is None:
        weights = [data.edges[edge].get("weight", 1) for edge in ids]

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        # A sparsified simplicial complex lacks faces, so it is a plain hypergraph.
        sparse = xgi.DiHypergraph() if directed else xgi.Hypergraph()
        sparse._net_attr.update(data._net_attr)
        for node in data.nodes:
            sparse.add_node(node)
        sparse.set_node_attributes({node: data.nodes[node] for node in data.nodes})
        for index, weight in zip(indices.tolist(), new_weights.tolist(), strict=True):
            edge = ids[index]
            sparse.add_edge(edges[index], edge)
            sparse.set_edge_attributes({edge: {**data.edges[edge], "weight": weight}})
        return sparse

    return from_edges(edges, weights, directed, data.nodes, ids), rebuild


def from_hypernetx(data: Any, weights: Any) -> Taken:
    members = data.incidence_dict
    # `members` is sorted by id, and users see the order of `data.edges`.
    ids = list(data.edges)
    # HyperNetX keeps an isolated vertex among its properties only.
    nodes = data.nodes.property_store.properties
    if weights is None:
        weights = data.edges.to_dataframe.loc[ids, "weight"].tolist()

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        kept = [ids[index] for index in indices]
        pins = data.incidences.to_dataframe
        return sys.modules["hypernetx"].Hypergraph(
            pins[pins.index.get_level_values(0).isin(kept)].reset_index(),
            cell_weight_col="weight",
            misc_cell_properties_col="misc_properties",
            edge_properties=data.edges.to_dataframe.loc[kept]
            .assign(weight=new_weights)
            .reset_index(),
            node_properties=nodes.reset_index(),
            misc_properties_col="misc_properties",
            name=data.name,
        )

    return from_edges(
        [members.get(edge, []) for edge in ids], weights, False, nodes.index, ids
    ), rebuild


def from_hypergraphx(data: Any, weights: Any) -> Taken:
    directed = isinstance(data, sys.modules["hypergraphx"].DirectedHypergraph)
    edges = data.get_edges()
    if weights is None:
        weights = [data.get_weight(edge) for edge in edges]

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        metadata = dict(data.get_hypergraph_metadata())
        sparse = type(data)(weighted=True, hypergraph_metadata=metadata)
        for node in data.get_nodes():
            sparse.add_node(node, dict(data.get_node_metadata(node)))
        kept = dict(zip((edges[index] for index in indices), new_weights.tolist(), strict=True))
        for edge, weight in kept.items():
            sparse.add_edge(edge, weight, dict(data.get_edge_metadata(edge)))
        for (edge, node), details in data.get_all_incidences_metadata().items():
            if edge in kept:
                sparse.set_incidence_metadata(edge, node, dict(details))
        return sparse

    # An edge is known by its vertices, which a file need not repeat as an id.
    named = from_edges(edges, weights, directed, data.get_nodes(), edges)
    return replace(named, edge_ids=None), rebuild


def from_networkx(data: Any, weights: Any) -> Taken:
    ids, directed = list(data.edges), data.is_directed()
    edges = [([u], [v]) if directed else [u, v] for u, v, *_ in ids]
    if weights is None:
        weights = [weight for *_, weight in data.edges(data="weight", default=1)]

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        sparse = type(data)()
        sparse.graph.update(data.graph)
        sparse.add_nodes_from(data.nodes(data=True))
        kept = zip((ids[index] for index in indices), new_weights.tolist(), strict=True)
        sparse.add_edges_from((*edge, {**data.edges[edge], "weight": w}) for edge, w in kept)
        return sparse

    named = from_edges(edges, weights, directed, data.nodes, ids)
    return replace(named, edge_ids=None), rebuild


def node_weights(data: Any) -> dict[Hashable, Any] | None:
    """The attribute `weight` of the nodes, and 1 where it is missing, if any node has it."""
    if is_a(data, "xgi", "Hypergraph", "DiHypergraph"):
        found = data.nodes.attrs("weight").asdict()
    elif is_a(data, "networkx", "Graph"):
        found = dict(data.nodes(data="weight"))
    elif is_a(data, "hypernetx", "Hypergraph"):
        found = data.nodes.to_dataframe["weight"].to_dict()
    else:
        return None
    if all(weight is None for weight in found.values()):
        return None
    return {node: 1 if weight is None else weight for node, weight in found.items()}
