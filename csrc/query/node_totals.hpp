// Sums of a value over the vertices of each cactus node.
//
// Atomic additions to one place are slow. So a worker keeps the commonest node's sum to itself, and
// the others in a small direct-mapped cache. Cost: O(n), in parallel.
#pragma once

#include "cactus/cactus.hpp"
#include "graph/sample.hpp"
#include "support/parallel.hpp"

namespace mincut {

template <class T, class Value>
Array<T> node_totals(Context& context, const Cactus& cactus, Value value) {
    const Vertex* const node_of = cactus.node_of.data();
    const Vertex giant = commonest(cactus.n(), [&](Vertex v) { return node_of[v]; });
    auto totals = filled<T>(context, cactus.nodes, 0);
    parallel_chunks(context, cactus.n(), [&](std::size_t begin, std::size_t end, int) {
        struct {
            Vertex node;
            T sum;
        } cache[32] = {};  // few, since each chunk clears and flushes them
        T in_giant = 0;
        const auto is_elsewhere = [&](Vertex v) {
            in_giant += (node_of[v] == giant) * value(v);
            return node_of[v] != giant;
        };
        for_each_kept(begin, end, is_elsewhere, [&](Vertex v) {
            auto& slot = cache[node_of[v] % std::size(cache)];
            if (slot.node != node_of[v]) {
                if (slot.sum) fetch_add(totals[slot.node], slot.sum);
                slot = {node_of[v], 0};
            }
            slot.sum += value(v);
        });
        fetch_add(totals[giant], in_giant);
        for (const auto& slot : cache)
            if (slot.sum) fetch_add(totals[slot.node], slot.sum);
    });
    return totals;
}

inline Array<Vertex> node_sizes(Context& context, const Cactus& cactus) {
    return node_totals<Vertex>(context, cactus, [](Vertex) { return 1; });
}

}  // namespace mincut
