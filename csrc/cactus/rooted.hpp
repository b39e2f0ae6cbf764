// A connected cactus rooted at one node.
//
// Each block has a top, its node nearest the root; its other nodes, in ring order, are its chain.
// The side of a cut that lacks the root is an interval of one chain with its descendants.
// Cost: linear in the cactus.
#pragma once

#include "cactus/cactus.hpp"

namespace mincut {

struct RootedCactus {
    // All nodes: the root, then chain after chain. A chain comes after the chain of its top.
    Array<Vertex> order;
    Array<Vertex> chain_start;  // chain c is order[chain_start[c] .. chain_start[c + 1])
    Array<Vertex> top;          // for each chain

    Vertex chain_count() const { return static_cast<Vertex>(top.size()); }
    // One node for a tree edge, two or more for a cycle.
    Span<Vertex> chain(Vertex c) const {
        return {order.data() + chain_start[c], order.data() + chain_start[c + 1]};
    }

    // Adds to each node's value those of its descendants.
    template <class T>
    void accumulate(Array<T>& values) const {
        for (Vertex c = chain_count(); c-- > 0;)
            for (Vertex x : chain(c)) values[top[c]] += values[x];
    }
};

// Needs node numbers below cactus.nodes, and leaves out those on no block. Throws InputError if the
// blocks do not form a connected cactus. The result depends on the cactus and the root alone.
RootedCactus root_cactus(Context& context, const Cactus& cactus, Vertex root = 0);

}  // namespace mincut
