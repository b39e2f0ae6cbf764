// The memory of the flows: a graph with room on its arcs, and excess at its vertices.
//
// A vertex is known by its place in the layout. preflow.hpp says what the entries mean.
#pragma once

#include "flow/layout.hpp"
#include "support/parallel.hpp"

namespace mincut {

// Room is a signed integer that holds twice the capacity of an edge.
template <class Room>
struct Network {
    using Index = std::uint32_t;
    struct Arc {
        Vertex other;
        Index reverse;
        Room room;  // what `other` can still send to the owner of this row
    };
    // All that a search reads of a vertex that it meets, in one byte so that it stays in cache.
    enum State : std::uint8_t { has_excess = 1, seen = 2, near_excess = 4 };

    Array<Index> first;
    Array<Arc> arcs;
    Array<Weight> excess;
    Array<State> state;
    Weight lightest = max_total_weight;  // of all edges

    // An edge's capacity is its weight, but at most `cap`.
    Network(Context& context, const Graph& graph, const Layout& layout, Weight cap)
        : arcs(graph.targets.size()),
          excess(Array<Weight>::zeros(graph.n())),
          state(Array<State>::zeros(graph.n())) {
        if (arcs.size() > std::numeric_limits<Index>::max())
            throw InputError("2^31 or more edges are left after all reductions, which is too many");
        auto next = tabulate<Index>(context, graph.n(), [&](Vertex u) {
            return graph.neighbor_count(layout.vertex_at(u));
        });
        first = prefix_sums<Index>(context, graph.n(), [&](Vertex u) { return next[u]; });
        std::copy_n(first.begin(), graph.n(), next.begin());
        for (Vertex u = 0; u < graph.n(); ++u) {
            context.check_step(u);
            if (u + 16 < graph.n()) {
                __builtin_prefetch(&graph.offsets[layout.vertex_at(u + 16)]);
                graph.prefetch_row(layout.vertex_at(u + 10));
                for (Vertex v : graph.neighbors(layout.vertex_at(u + 4))) layout.prefetch_place(v);
            }
            graph.for_each_arc(layout.vertex_at(u), [&](Vertex neighbor, Weight weight) {
                const Vertex v = layout.place_of(neighbor);
                if (v < u) return;
                const Index forth = next[u]++, back = next[v]++;
                const auto room = static_cast<Room>(std::min(weight, cap));
                lightest = std::min(lightest, weight);
                arcs[forth] = {v, back, room};
                arcs[back] = {u, forth, room};
            });
        }
    }
};

}  // namespace mincut
