// The edges that cross one minimum cut, or any.
//
// `graph` has the cactus's vertices and at least the edges of its cuts. Each edge is listed once,
// lesser end first, in ascending order. Cost: O(n), and the rows of the vertices outside the
// commonest class; on a real graph that spares nearly all edges.
#pragma once

#include "query/best_cut.hpp"

namespace mincut {

struct CutEdge {
    Vertex u, v;
    Weight weight;

    bool operator<(const CutEdge& other) const { return u != other.u ? u < other.u : v < other.v; }
};

// Those whose ends are in different classes. For the nodes of a cactus, these are the critical
// edges: those that lie in some minimum cut.
Array<CutEdge> edges_between(Context& context, const Graph& graph, const Array<Vertex>& class_of);

Array<CutEdge> crossing_edges(Context& context, const Graph& graph, const Cactus& cactus,
                              const Cut& cut);

}  // namespace mincut
