// Unites the ends of all edges without reading most of them (Sutton, Ben-Nun and Barak's Afforest).
//
// Two edges of each vertex mostly make one large class. An edge with both ends in it cannot matter,
// so only the vertices outside it read their whole rows.
#pragma once

#include "graph/sample.hpp"
#include "graph/union_find.hpp"

namespace mincut {

// Calls unite(v, u) for enough arcs that, if it unites all for which some symmetric test holds,
// no such arc is left between two classes of `sets`.
template <class Unite>
void unite_outside_giant(Context& context, const Graph& graph, UnionFind& sets, Unite unite) {
    const Vertex giant = commonest(graph.n(), [&](Vertex v) { return sets.find(v); });
    parallel_chunks(context, graph.n(), [&](Offset begin, Offset end, int) {
        Vertex root = sets.find(giant);
        for_each_kept(
            begin, end, [&](Vertex v) { return sets.ancestor(v) != root; },
            [&](Vertex v) {
                Vertex own = sets.find(v);
                if (own == (root = sets.find(root))) return;
                for (Vertex u : graph.neighbors(v))
                    if (sets.parent(u) != own) unite(v, u), own = sets.find(v);
            });
    });
}

// The components of a graph with vertices. For each vertex that is no root, the last call of
// linked(vertex, u, v) gives an edge; together these are a spanning forest.
template <class Linked>
UnionFind afforest(Context& context, const Graph& graph, Linked linked) {
    const Vertex n = graph.n();
    const auto outer_neighbors = [&](Vertex v) {
        const Span<Vertex> row = graph.neighbors(v);
        const Vertex first = row.empty() ? v : row[0], last = row.empty() ? v : row.end()[-1];
        return std::pair(std::min(first, last), std::max(first, last));
    };
    // Links to lower-numbered neighbours close no cycle, so they need no find().
    Array<Vertex> parent(n);
    parallel_chunks(context, n, [&](Vertex begin, Vertex end, int) {
        for (Vertex v = begin; v < end; ++v) {
            if (v + prefetch_distance < n)
                __builtin_prefetch(graph.neighbors(v + prefetch_distance).begin());
            const Vertex least = parent[v] = std::min(v, outer_neighbors(v).first);
            parent[v] = parent[least >= begin ? least : v];
            linked(v, v, least);
        }
    });
    UnionFind sets(std::move(parent));
    const auto unite = [&](Vertex u, Vertex v) {
        if (const Vertex root = sets.link(u, v); root != no_vertex) linked(root, u, v);
    };
    parallel_chunks(context, n, [&](Vertex begin, Vertex end, int) {
        for_each_kept(
            begin, end,
            [&](Vertex v) { return sets.ancestor(v) != sets.ancestor(outer_neighbors(v).second); },
            [&](Vertex v) { unite(v, outer_neighbors(v).second); });
    });
    unite_outside_giant(context, graph, sets, unite);
    return sets;
}

}  // namespace mincut
