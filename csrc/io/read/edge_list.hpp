// Collects blocks of edges, numbers their ends in the order of their names, and builds the graph.
//
// An end takes four bytes: its id if that fits, otherwise its handle in a NameTable. Ids that lie
// close together are numbered by rank in a bit set; all others by sorting the table.
#pragma once

#include "io/read/edges.hpp"
#include "io/read/loaded.hpp"
#include "io/read/name_table.hpp"
#include "io/read/shared_array.hpp"

namespace mincut {

struct EdgeRules {
    Duplicates duplicates = Duplicates::equal;
    // If n is not 0, the vertices are base, ..., base + n - 1, whether or not they have edges.
    // The caller makes sure that no other id occurs.
    Vertex n = 0, base = 0;
    bool bipartite = false;  // id 2i is called Li, and 2i + 1 Ri
};

Names name_two_sides(Context& context, const Names& ids);
// Throws an InputError if a pair had different weights.
void refuse_conflict(const Removed& removed, const Names& names);

// What takes the edges of a graph, and counts them.
class GraphSink : public EdgeSink {
public:
    // The bounds are valid if greatest_id is below 2^32, which it is not once an end is text.
    std::uint64_t size = 0, least_id = ~std::uint64_t{0}, greatest_id = 0;

protected:
    using Bounds = std::pair<std::uint64_t, std::uint64_t>;
    // Every processor can compare values of 32 bits as vectors.
    template <class Compared, class Id>
    static Bounds bounds_of(const Array<Id>& ids) {
        Compared least = ~Compared{0}, greatest = 0;
        for (const Compared id : ids)
            least = std::min(least, id), greatest = std::max(greatest, id);
        return {least, greatest};
    }
    void add_to_counts(const EdgeBlock& block, Bounds ids) {
        size += block.size();
        least_id = std::min(least_id, ids.first);
        greatest_id = std::max(greatest_id, block.texts.empty() ? ids.second : ~std::uint64_t{0});
    }
};

class EdgeList final : public GraphSink {
public:
    void expect(const EdgeBlock& first, std::uint64_t edges) override;
    void take(const EdgeBlock& block, int worker) override;

    // The edges that repeat an earlier one in the same direction, loops aside. Requires ids in
    // [1, n].
    std::uint64_t count_repeated_arcs(Context& context, Vertex n);

    // Consumes the list.
    Loaded build(Context& context, const EdgeRules& rules);

private:
    struct Range {
        std::size_t begin, end;
    };

    Names number_by_rank(Context& context, Array<Vertex>& ends) const;
    NameTable::Sorted number_by_sorting(Context& context, Array<Vertex>& ends);

    SharedArray<Vertex> ends_;
    SharedArray<Weight> weights_;
    SharedArray<Exponent> exponents_{true};
    NameTable table_;
    std::mutex mutex_;            // guards the rest, and the counts
    std::vector<Range> raw_ids_;  // the ends that are ids, not handles
    std::uint64_t cut_short_ = 0;
};

}  // namespace mincut
