// A preflow out of a growing source, kept from one flow problem to the next.
//
// The source is never stored. An edge to it is closed, and what it could still carry is credited
// to its other end as excess. Closing the edges around a set makes that set a problem of its own.
//
// Invariant: for a set X within one problem,
//     weight of the cut around X = excess in X + room on the open arcs into X.
// So a vertex that holds excess k is k-connected to the source, and if nothing outside X can send
// to X, the cut around X weighs the excess in it.
//
// Nothing here costs O(n) after construction: a search costs what it touches.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace mincut {

class Network {
public:
    Network(Context& context, const Graph& graph);

    Weight excess(Vertex v) const { return nodes_[v].excess; }
    void credit(Vertex v, Weight amount) { nodes_[v].excess += amount; }

    // Draws the nearest excess to `target` until it holds `need`. Returns false if no more can
    // reach it; for_each_reached then lists the vertices that can send to it, itself first.
    bool gather(Vertex target, Weight need);

    template <class Visit>
    void for_each_reached(Visit visit) const {
        for (const Step& step : queue_) visit(step.vertex);
    }

    // Splits the vertices that can send to `start` into strong components, appends them to
    // `members` and the end of each to `ends`. Nothing can send to a component from a later one.
    void strong_components(Vertex start, Array<Vertex>& members, Array<Vertex>& ends);

    // Closes each open edge from v to a vertex u with outside(u), and calls owed(u, room), which
    // must sooner or later credit u with that room. The room towards v is given up.
    template <class Outside, class Owed>
    void close_edges(Vertex v, Outside outside, Owed owed) {
        for (Index a = nodes_[v].first; a < nodes_[v + 1].first; ++a) {
            Arc& arc = arcs_[a];
            if (arc.room == closed || !outside(arc.other)) continue;
            arc.room = closed;
            owed(arc.other, std::exchange(arcs_[arc.reverse].room, closed));
        }
    }

private:
    using Index = std::uint32_t;
    static constexpr Weight closed = -1;

    struct Node {
        Weight excess;
        Index first;
        std::uint32_t seen;  // the last search that reached it
    };
    struct Arc {
        Vertex other;
        Index reverse;
        Weight room;  // what `other` can still send to the owner of this row
    };
    struct Step {
        Vertex vertex, towards;  // `towards` is a place in the queue
        Index arc;
        Weight bottleneck;
    };
    struct Frame {
        Vertex vertex, low;
        Index arc;
    };

    void begin_search();
    Weight search(Vertex target, Weight wanted);
    void push_along_search();

    Context& context_;
    Array<Node> nodes_;
    Array<Arc> arcs_;
    std::uint32_t search_ = 0;
    Offset steps_ = 0;
    Array<Step> queue_;
    Array<Frame> path_;
    Array<Vertex> rank_, unplaced_;
};

}  // namespace mincut
