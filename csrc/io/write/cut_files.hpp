// Cuts as text. docs/usage.md describes each format. Every function ends with a flush.
#pragma once

#include "bonds/batch.hpp"
#include "graph/names.hpp"
#include "io/text/text.hpp"
#include "query/edge_index.hpp"

namespace mincut {

struct Style {
    const Names* names;
    int decimals;  // a weight w stands for w / 10^decimals
    bool csv;      // commas for tabs, and no name that a spreadsheet would run as a formula
};

void write_sides(Context& context, Sink sink, const Style& style, const Cactus& cactus,
                 const Cut& cut);
void write_vertices(Context& context, Sink sink, const Style& style, const Array<Vertex>& vertices);
// `cut_weights`, if given, are a fourth column.
void write_edges(Context& context, Sink sink, const Style& style, const Array<CutEdge>& edges,
                 const Array<Weight>* cut_weights = nullptr);

// A line for each of the input's `n` vertices. Vertex v of the cactus is kept[v] there, or v if
// `kept` is null.
void write_partition(Context& context, Sink sink, const Cactus& cactus, const Cut& cut,
                     const Array<Vertex>* kept, Vertex n);

// A line for each of the next `limit` cuts: its crossing edges if there is an index, otherwise its
// smaller side. A line of JSON states the `weight`, unless that is 0.
void write_cuts(Context& context, Sink sink, const Style& style, CutList& cuts,
                const EdgeIndex* index, bool json, std::uint64_t limit, Weight weight);

// The same for bonds, on all threads.
void write_bonds(Context& context, Sink sink, const Style& style, const bonds::Batch& batch,
                 const bonds::BondIndex& index, bool as_edges, bool json);

}  // namespace mincut
