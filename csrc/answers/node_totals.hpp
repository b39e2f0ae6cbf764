// Sums of a value over the vertices of each cactus node.
//
// A worker keeps the commonest node's sum to itself, and the others in a small direct-mapped cache,
// so that huge nodes do not cost a shared write for each vertex. Cost: O(n), in parallel.
#pragma once

#include "cactus/cactus.hpp"
#include "graph/sample.hpp"
#include "support/parallel.hpp"

namespace mincut {

template <class T, class Value>
Array<T> node_totals(Context& context, const Cactus& cactus, Value value) {
    auto totals = Array<T>::zeros(cactus.nodes);
    const Vertex giant = commonest(cactus.n(), [&](Vertex v) { return cactus.node_of[v]; });
    parallel_chunks(context, cactus.n(), [&](std::size_t begin, std::size_t end, int) {
        struct {
            Vertex node;
            T sum;
        } cache[32] = {};
        T in_giant = 0;
        for (std::size_t v = begin; v < end; ++v) {
            const Vertex node = cactus.node_of[v];
            if (node == giant) {
                in_giant += value(static_cast<Vertex>(v));
                continue;
            }
            auto& slot = cache[node % std::size(cache)];
            if (slot.node != node) {
                if (slot.sum) fetch_add(totals[slot.node], slot.sum);
                slot = {node, 0};
            }
            slot.sum += value(static_cast<Vertex>(v));
        }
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
