// The residual network of the flows, with the excess at its vertices.
//
// A vertex is known by its place in the layout. preflow.hpp says what the entries mean.
#pragma once

#include "flow/layout.hpp"

namespace mincut {

// Capacity is a signed integer type that can hold twice the capacity of an edge.
template <class Capacity>
struct Network {
    using Index = std::uint32_t;
    struct Arc {
        Vertex other;
        Index reverse;
        Capacity residual;  // from `other` to the owner of this row: searches go backwards
    };
    // All that a search reads of a vertex that it meets, in one byte so that it stays in cache.
    enum Flags : std::uint8_t { has_excess = 1, seen = 2 };

    Array<Index> first;
    Array<Arc> arcs;
    Array<Weight> excess;
    Array<Flags> flags;
    Weight lightest_edge = max_total_weight;

    // An edge's capacity is its weight, but at most `cap`. That changes no cut lighter than `cap`.
    Network(Context& context, const Graph& graph, const Layout& layout, Weight cap)
        : arcs(graph.targets.size()),
          excess(Array<Weight>::zeros(graph.n())),
          flags(Array<Flags>::zeros(graph.n())) {
        if (arcs.size() > std::numeric_limits<Index>::max())
            throw InputError("2^31 or more edges are left after all reductions, which is too many");
        const auto vertex_at = [&](Vertex place) { return layout.vertex_at(place); };
        auto next = tabulate<Index>(context, graph.n(),
                                    [&](Vertex u) { return graph.neighbor_count(vertex_at(u)); });
        first = prefix_sums<Index>(context, graph.n(), [&](Vertex u) { return next[u]; });
        // A thread joins the arcs of a range of vertices to their reverses in later rows. It fills
        // its own rows from the front, and those of other threads from the back.
        Array<Index> back_of(graph.n());
        parallel_for(context, graph.n(),
                     [&](Vertex u) { next[u] = first[u], back_of[u] = first[u + 1]; });
        // An early range has more edges to later ones, so there are several for each thread.
        const Offset team = team_size(context, graph.n()), ranges = 4 * team - 3;
        parallel_tasks(context, ranges, [&](Offset range, int) {
            const auto end = static_cast<Vertex>(graph.n() * (range + 1) / ranges);
            Weight lightest = max_total_weight;
            for (auto u = static_cast<Vertex>(graph.n() * range / ranges); u < end; ++u) {
                context.check_step(u);
                for (Vertex v : graph.prefetch_after(u, end, vertex_at)) layout.prefetch_place(v);
                graph.for_each_arc(vertex_at(u), [&](Vertex neighbor, Weight weight) {
                    const Vertex v = layout.place_of(neighbor);
                    if (v < u) return;
                    const Index forth = next[u]++;
                    const Index back = v < end ? next[v]++ : fetch_add(back_of[v], -1) - 1;
                    const auto capacity = static_cast<Capacity>(std::min(weight, cap));
                    lightest = std::min(lightest, weight);
                    arcs[forth] = {v, back, capacity};
                    arcs[back] = {u, forth, capacity};
                });
            }
            lower_to(lightest_edge, lightest);
        });
    }
};

}  // namespace mincut
