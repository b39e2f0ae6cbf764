// Nagamochi and Ibaraki's scan on some of the edges, with the classes as vertices.
//
// Connectivity in a subgraph is a lower bound for the whole graph, so classes that the scan finds
// joined by more than the bound are merged. The edges that stay between k classes weigh at most
// about k times the bound. Unlike the kernel's scan, this one takes no cut that it meets for a cut
// of the graph. Cost: linear; the scan itself is serial.
#pragma once

#include "graph/from_edges.hpp"
#include "stream/classes.hpp"

namespace mincut {

// What it takes at its peak, the edges included.
inline constexpr std::size_t certify_bytes_per_vertex = 52;
inline std::size_t certify_bytes_per_edge(bool weighted) { return weighted ? 56 : 22; }

// Appends to `kept` the edges that still lie between classes, each pair once. The classes need a
// restart() afterwards. No class is founded with fewer than `least_size` vertices.
void certify(Context& context, Edges edges, Duplicates duplicates, Weight bound, Vertex least_size,
             Classes& classes, Edges& kept);

}  // namespace mincut
