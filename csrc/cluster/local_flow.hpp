// A flow from one vertex to all vertices of lower rank, by shortest augmenting paths.
//
// Flow is kept in lists at the vertices that it passes, so the graph needs no reverse arcs, threads
// can share it, and nothing after construction costs more than what the searches touch.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace mincut {

using Rank = std::uint32_t;
inline constexpr Rank removed = ~Rank{0};  // the rank of a vertex that has left the graph

class LocalFlow {
public:
    LocalFlow(Context& context, const Graph& graph, const Array<Rank>& rank);

    // Forgets the last flow. Returns the value of a maximum flow, but at most `enough`.
    Weight send(Vertex source, Weight enough);

    // What the flow passes or ends in. Its edges from the source to a lower rank are left out.
    const Array<Vertex>& passed() const { return passed_; }

    // Appends the largest connected source side of a minimum cut. The flow must be maximum.
    void append_largest_side(Array<Vertex>& members);

private:
    struct Entry {  // of the flow that leaves a vertex; negative for what comes in
        Weight amount;
        Vertex to;
        std::uint32_t next;
    };
    struct Step {
        Weight room;  // on the arc from the parent
        Vertex vertex, parent;
        Vertex branch;  // the first step on the way here
    };

    Weight search(Vertex start, Weight wanted);
    Weight augment(Vertex step, Vertex sink, Weight most);
    void add_entry(Vertex from, Vertex to, Weight amount);

    Context& context_;
    const Graph& graph_;
    const Array<Rank>& rank_;
    Vertex source_ = 0;
    Offset steps_ = 0;
    Array<std::uint32_t> first_entry_;  // 0 for none
    Array<Entry> entries_;
    Array<Vertex> passed_;
    Array<Weight> sent_;  // to each neighbour, by the vertex whose row is being read
    Array<std::uint8_t> seen_;
    Array<Step> queue_;
};

}  // namespace mincut
