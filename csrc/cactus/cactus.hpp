// The cactus of all minimum cuts. A cut is one tree edge, or two edges of one cycle.
//
// Normal form: a node is empty only if it lies on exactly two cycles and nothing else, or on four
// or more blocks (tree edges and cycles).
// Canonical numbering: nodes with vertices come first, in order of their least vertex, so vertex 0
// is in node 0. A tree edge names its lesser end first. A cycle starts at its least node and goes
// on to that node's lesser neighbour. Both lists are sorted.
// A disconnected graph has lambda 0, a node for each component, and no blocks.
#pragma once

#include "support/array.hpp"
#include "support/context.hpp"

namespace mincut {

struct Cactus {
    Weight lambda = 0;
    Vertex nodes = 0;
    Array<Vertex> node_of;            // for each vertex of the graph
    Array<Vertex> tree_edges;         // edge e joins tree_edges[2e] and tree_edges[2e + 1]
    Array<Offset> cycle_start{1, 0};  // cycle c is cycle_nodes[cycle_start[c] .. cycle_start[c+1])
    Array<Vertex> cycle_nodes;

    Vertex n() const { return static_cast<Vertex>(node_of.size()); }
    Vertex tree_edge_count() const { return static_cast<Vertex>(tree_edges.size() / 2); }
    Vertex cycle_count() const { return static_cast<Vertex>(cycle_start.size() - 1); }
    Span<Vertex> cycle(Vertex c) const {
        return {cycle_nodes.data() + cycle_start[c], cycle_nodes.data() + cycle_start[c + 1]};
    }

    // Blocks are the tree edges, each as a ring of two, and then the cycles.
    Vertex block_count() const { return tree_edge_count() + cycle_count(); }
    // If the blocks form a connected cactus.
    Offset nodes_on_blocks() const {
        return tree_edges.size() / 2 + cycle_nodes.size() - (cycle_start.size() - 1) + 1;
    }
    Span<Vertex> block(Vertex b) const {
        if (b >= tree_edge_count()) return cycle(b - tree_edge_count());
        const Vertex* const ends = tree_edges.data() + Offset{2} * b;
        return {ends, ends + 2};
    }
};

// The number of distinct cuts of a cactus in normal form.
std::uint64_t count_cuts(const Cactus& cactus);

}  // namespace mincut
