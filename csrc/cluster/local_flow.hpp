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
    struct Carried {
        Weight amount;
        Vertex from, to;
    };

    LocalFlow(Context& context, const Graph& graph, const Array<Rank>& rank);

    struct Sent {
        Weight value;
        bool cut_short;
    };

    // Forgets the last flow, and finds a maximum one, but of at most `enough`. Once it has
    // `adequate`, it may cut a long search short.
    Sent send(Vertex source, Weight adequate, Weight enough);

    // Instead takes up a saved flow, and leads it round the vertices removed since. Returns whether
    // it has its old value again; a maximum flow may have that even if not.
    bool mend(Vertex source, Weight value, const Array<Carried>& saved);
    Array<Carried> save();

    // What the flow passes or ends in, but for the source's own neighbours of lower rank and for
    // what the saved flow passed.
    Span<Vertex> newly_passed() const { return {passed_.begin() + known_, passed_.end()}; }
    // How many rows the searches have read so far.
    Offset steps() const { return steps_; }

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

    // An open vertex sends more than it gets, since the flow into it has broken off.
    enum Mark : std::uint8_t { unseen, seen, open };

    Weight restart(Vertex source, Weight enough, Weight& degree);
    Weight outflow(Vertex v) const;
    Weight send_from(Vertex start, Weight wanted, Offset last_step = ~Offset{0});
    Weight search(Vertex start, Weight wanted, Weight least_room);
    Weight augment(Vertex step, Vertex sink, Weight most);
    void add_entry(Vertex from, Vertex to, Weight amount);

    Context& context_;
    const Graph& graph_;
    const Array<Rank>& rank_;
    Vertex source_ = 0;
    Offset steps_ = 0, known_ = 0;
    Array<std::uint32_t> first_entry_;  // 0 for none
    Array<Entry> entries_;
    Array<Vertex> passed_;
    Array<Weight> sent_;  // to each neighbour, by the vertex whose row is being read
    Array<Mark> marks_;
    Array<Step> queue_;
    Weight widest_skipped_ = 0;  // by the last search
};

}  // namespace mincut
