// An undirected graph in compressed sparse rows.
//
// Invariant: each edge is two arcs of equal, positive weight; there are no loops and no parallel
// arcs; the edge weights add up to less than max_total_weight. A row may be in any order.
#pragma once

#include "support/array.hpp"
#include "support/types.hpp"

namespace mincut {

struct Graph {
    Array<Offset> offsets{1, 0};  // the arcs of v are [offsets[v], offsets[v + 1])
    Array<Vertex> targets;
    Array<Weight> weights;  // one for each arc, or none if all are 1

    Vertex n() const { return static_cast<Vertex>(offsets.size() - 1); }
    Offset m() const { return targets.size() / 2; }
    bool weighted() const { return !weights.empty(); }
    Weight weight(Offset arc) const { return weighted() ? weights[arc] : 1; }
    Vertex neighbor_count(Vertex v) const {
        return static_cast<Vertex>(offsets[v + 1] - offsets[v]);
    }
    Span<Vertex> neighbors(Vertex v) const {
        return {targets.data() + offsets[v], targets.data() + offsets[v + 1]};
    }

    // GCC drops a call that only prefetches, unless it inlines it first.
    [[gnu::always_inline]] void prefetch_row(Vertex v) const {
        __builtin_prefetch(targets.data() + offsets[v]);
        if (weighted()) __builtin_prefetch(weights.data() + offsets[v]);
    }

    // For turn i of a loop over the rows of vertex(i), up to `end`. Prefetches the offset of a late
    // turn and the row of a nearer one. Returns a row that has arrived, or none, so that the caller
    // can prefetch its own data on those neighbours. Each stage gets about half the lead of the
    // last.
    template <class VertexAt>
    [[gnu::always_inline]] Span<Vertex> prefetch_after(Offset i, Offset end,
                                                       VertexAt vertex) const {
        if (i + prefetch_distance >= end) return {};
        __builtin_prefetch(&offsets[vertex(i + prefetch_distance)]);
        prefetch_row(vertex(i + prefetch_distance / 2));
        return neighbors(vertex(i + prefetch_distance / 4));
    }

    // Calls visit(neighbor, weight) for each edge of v.
    template <class Visit>
    void for_each_arc(Vertex v, Visit visit) const {
        const Vertex* const to = targets.data();
        const Weight* const costs = weighted() ? weights.data() : nullptr;
        for (Offset a = offsets[v], end = offsets[v + 1]; a < end; ++a)
            visit(to[a], costs ? costs[a] : Weight{1});
    }

    // The weighted degree; on a weighted graph this walks the row.
    Weight degree(Vertex v) const {
        if (!weighted()) return neighbor_count(v);
        Weight sum = 0;
        for (Offset a = offsets[v]; a < offsets[v + 1]; ++a) sum += weights[a];
        return sum;
    }
};

// A division of the vertices into classes 0..count-1, numbered in order of their least vertex.
struct Partition {
    Array<Vertex> class_of;
    Vertex count = 0;
};

}  // namespace mincut
