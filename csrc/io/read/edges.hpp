// Parses the body of any line-based edge format, in parallel, into blocks of edges.
//
// A block goes to the first of three tokenizers that accepts it: integers.hpp, regular_rows.hpp and
// the general one of fields.hpp. All give the same edges.
#pragma once

#include "io/read/blocks.hpp"
#include "io/read/fields.hpp"
#include "io/text/decimal.hpp"

namespace mincut {

inline constexpr std::size_t max_edge_line = std::size_t{64} << 20;
inline constexpr std::size_t max_name = 65535;
// The name of a target that is missing, where that is allowed: -1 as an unsigned integer.
inline constexpr std::string_view no_target = "18446744073709551615";

struct Dialect {
    RowSyntax syntax;
    Notation notation;
    char tag = 0;  // the letter that opens an edge in DIMACS; it is no column
    std::uint32_t source = 0, target = 1;
    int weight = -1;         // its column, if weights are read
    std::string weight_key;  // if that column holds dictionaries; a missing key means 1
    std::uint32_t min_fields = 2, max_fields = 2;  // the columns above are needed in any case
    std::uint64_t last_id = 0;  // if not 0, the ends must be numbers from 1 to this
    bool bipartite = false;     // then a source i is given as 2i and a target as 2i + 1
    bool keep_lines = false;
    std::string source_heading, target_heading;  // a row that repeats the header is no edge
    bool optional_target = false;  // an empty target, -1, NA and the like are no_target
    // A row joins its first field to each one from `target` on, or to itself if there is none.
    bool lists = false;
    std::string list_marks;  // these separate a list's fields too; a colon, put last, does so once
};

struct EdgeBlock {
    std::uint64_t first = 0;    // the edges before this block
    Array<std::uint64_t> ends;  // two for each edge
    // None if all ends are plain integers. Otherwise one for each end: its name in UTF-8, or
    // nothing where `ends` holds its value.
    std::vector<std::string_view> texts;
    ParsedWeights weights;       // one for each edge, or none
    Array<std::uint64_t> lines;  // one for each edge, if they are kept

    std::size_t size() const { return ends.size() / 2; }
    // Whether the ends are numbers from 1 to `last`, or that is 0.
    bool has_ids_within(std::uint64_t last) const {
        return !last || std::all_of(ends.begin(), ends.end(),
                                    [last](std::uint64_t id) { return id - 1 < last; });
    }
};

class EdgeSink {
public:
    virtual ~EdgeSink() = default;
    // May be called before any take(), with the first block and a guess at the edges of all.
    virtual void expect(const EdgeBlock&, std::uint64_t) {}
    // Called by all workers at once, in no particular order.
    virtual void take(const EdgeBlock& block, int worker) = 0;
};

struct EdgeSummary {
    std::uint64_t edges = 0;
    std::uint64_t doubtful_comments = 0;
    std::uint64_t first_legacy_line = 0;  // of a name that was taken as Windows-1252, or 0
    std::uint64_t lone_vertices = 0;      // lists that only name a vertex; each is given as a loop
};

// `text` starts after any header.
EdgeSummary parse_edges(Context& context, const TextSource& text, const Dialect& dialect,
                        EdgeSink& sink);

// Throws an InputError for a name that is empty or too long, or holds a control character.
void check_name(std::string_view name, std::uint64_t line);

}  // namespace mincut
