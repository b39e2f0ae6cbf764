// Parses and checks the vertex lines of a METIS file, in one parallel pass.
#pragma once

#include "io/read/blocks.hpp"
#include "io/read/loaded.hpp"

namespace mincut {

inline constexpr std::size_t max_metis_line = std::size_t{1} << 30;

struct MetisHeader {
    Vertex n = 0;
    std::uint64_t m = 0;
    std::uint32_t leading = 0;  // the size and weights of a vertex, before its neighbours
    int vertex_weight = -1;     // which of them to keep, if any
    bool edge_weights = false;
    bool ignore_weights = false;
    bool ignore_count = false;  // m may be wrong
};

// The lines of vertices first, first + 1, ... Neighbours count from 0 and are below n.
struct Rows {
    Vertex first = 0;
    Offset first_arc = 0;
    Array<std::uint32_t> end;  // of each row, in `targets`
    Array<Vertex> targets;
    ParsedWeights weights;  // one for each target, or none
    Array<Weight> vertex_weights;
    bool simple = true;  // without loops, zero weights and repeated neighbours
};

class RowSink {
public:
    virtual ~RowSink() = default;
    // Called by all workers at once, in no particular order.
    virtual void take(const Rows& rows, int worker) = 0;
};

struct MetisSummary {
    Offset arcs = 0, loops = 0;
    // Whether the sum of symmetry.hpp is 0. It may not be if equal weights are written as sums.
    bool symmetric = true;
    bool simple = true;  // as all its Rows are
    std::uint64_t first_line = 0;
    Array<std::uint64_t> rows_before_comment;

    // Whether the merged rows need an ArcBalance. The repeats of a pair may have equal sums at both
    // ends but unequal parts, which matters if parts are rounded or left out.
    bool needs_symmetry_check(Duplicates duplicates, bool rounded) const {
        return !symmetric || (!simple && (duplicates != Duplicates::sum || rounded));
    }
    std::uint64_t line_of(Vertex v) const;
    // Throws an InputError unless the header's m is a count of these arcs.
    void check_edge_count(const MetisHeader& header) const;
};

// Hands each of the n rows to the sink once. `text` starts after the header.
MetisSummary parse_metis(Context& context, const TextSource& text, const MetisHeader& header,
                         RowSink& sink);

Loaded read_metis(Context& context, const TextSource& text, const MetisHeader& header,
                  Duplicates duplicates);

}  // namespace mincut
