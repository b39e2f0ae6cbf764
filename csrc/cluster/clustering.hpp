// The finished clusters: their numbers and their statistics.
//
// Members of a given cluster that the graph lacks are isolated vertices, numbered after its own.
#pragma once

#include "cluster/splitter.hpp"

namespace mincut {

// What has become of a given cluster: it is kept whole, or holds one smaller cluster, or several,
// or none. The words are those of the Connectivity Modifier.
enum class Fate : std::uint8_t { extant, reduced, split, degraded };

inline const char* name_of(Fate fate) {
    constexpr const char* names[] = {"extant", "reduced", "split", "degraded"};
    return names[static_cast<int>(fate)];
}

struct Clustering {
    Array<Vertex> cluster_of;  // no_vertex for none
    Array<Fate> fate;          // of each given cluster
    Vertex given_vertices = 0;
    // For each cluster:
    Array<Vertex> origin;  // the given cluster that holds it
    Array<Vertex> size;
    Array<Weight> lambda;                // 0 for a single vertex
    Array<std::uint8_t> well_connected;  // whether cutting would leave it whole
    // Empty until measure():
    Array<Offset> edges;
    Array<double> conductance;  // NaN if it, or the rest of the graph, has no edges

    Vertex count() const { return static_cast<Vertex>(origin.size()); }
};

// Cut clusters are numbered in order of their least vertex; measured ones keep their numbers.
Clustering collect(Context& context, const Pieces& pieces, const Array<Vertex>& given,
                   const Array<Vertex>& given_absent, Vertex given_count,
                   const Threshold& threshold, Vertex min_size, bool cut);

void measure(Context& context, const Graph& graph, Clustering& clustering);

}  // namespace mincut
