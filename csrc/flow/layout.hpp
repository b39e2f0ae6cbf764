// The order in which the flows keep the vertices in memory.
//
// A search goes from neighbour to neighbour. If their numbers lie far apart, as in a mesh of random
// points, it waits for memory at each step. In breadth-first order they lie close.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace mincut {

// Keeps the graph's own order if that is good, or if the graph is small. It must be connected.
class Layout {
public:
    Layout(Context& context, const Graph& graph);

    Vertex vertex_at(Vertex place) const { return order_.empty() ? place : order_[place]; }
    Vertex place_of(Vertex v) const { return order_.empty() ? v : places_[v]; }

    [[gnu::always_inline]] void prefetch_place(Vertex v) const {
        if (!order_.empty()) __builtin_prefetch(&places_[v]);
    }

private:
    Array<Vertex> order_, places_;
};

}  // namespace mincut
