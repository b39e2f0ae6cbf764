// An order of the vertices, in which the flows keep them in memory.
//
// A search goes from neighbour to neighbour. If their numbers lie far apart, as in a mesh of random
// points, it waits for memory at each step. In breadth-first order they lie close.
#pragma once

#include "graph/graph.hpp"
#include "support/parallel.hpp"

namespace mincut {

class Layout {
public:
    // The graph's own order.
    Layout() = default;

    // The breadth-first order of a connected graph.
    Layout(Context& context, const Graph& graph, Vertex start)
        : order_(Offset{graph.n()} + 1), places_(graph.n()) {
        auto met = Array<std::uint8_t>::zeros(graph.n());
        order_[0] = start, met[start] = true;
        for (Vertex head = 0, fetched = 0, tail = 1; head < tail; ++head) {
            context.check_step(head);
            for (; fetched < std::min(tail, head + prefetch_distance / 2); ++fetched)
                __builtin_prefetch(graph.neighbors(order_[fetched]).begin());
            for (Vertex v : graph.neighbors(order_[head])) {
                __builtin_prefetch(&graph.offsets[v]);
                order_[tail] = v, tail += !std::exchange(met[v], true);
            }
        }
        parallel_for(context, graph.n(), [&](Vertex place) { places_[order_[place]] = place; });
    }

    Vertex vertex_at(Vertex place) const { return order_.empty() ? place : order_[place]; }
    Vertex place_of(Vertex v) const { return order_.empty() ? v : places_[v]; }

    [[gnu::always_inline]] void prefetch_place(Vertex v) const {
        if (!order_.empty()) __builtin_prefetch(&places_[v]);
    }

private:
    Array<Vertex> order_, places_;
};

}  // namespace mincut
