#include "io/read/edge_list.hpp"

#include "io/text/utf8.hpp"
#include "support/ranked_set.hpp"

namespace mincut {
namespace {

// Replaces each end by number[end - base].
void renumber(Context& context, Array<Vertex>& ends, const Vertex* number, Vertex base) {
    constexpr std::size_t ahead = 128;  // ends, which cover the latency of a cache miss
    const auto chunk = [=, ends = ends.data()](std::size_t begin, std::size_t end, int) {
        for (std::size_t i = begin; i < end; ++i) {
            __builtin_prefetch(number + (ends[std::min(i + ahead, end - 1)] - base), 0, 2);
            ends[i] = number[ends[i] - base];
        }
    };
    parallel_chunks(context, ends.size(), chunk);
}

}  // namespace

Names name_two_sides(Context& context, const Names& ids) {
    return spell_names(context, ids.size(), [&](std::size_t v, Names::Digits& buffer) {
        buffer[0] = ids.id(v) % 2 ? 'R' : 'L';
        const char* end =
            std::to_chars(&buffer[1], buffer.data() + buffer.size(), ids.id(v) / 2).ptr;
        return std::string_view(buffer.data(), end - buffer.data());
    });
}

void refuse_conflict(const Removed& removed, const Names& names) {
    if (removed.conflict_u != no_vertex)
        throw InputError("the pair " + shown(names.text(removed.conflict_u)) + ", " +
                             shown(names.text(removed.conflict_v)) +
                             " is listed with different weights",
                         0, "choose {duplicates:sum}, max or min");
}

void EdgeList::expect(const EdgeBlock& first, std::uint64_t edges) {
    // All threads wait while an array is copied to grow. From this size on it grows in place, and
    // a wrong guess would only waste memory.
    constexpr std::uint64_t most_edges = 1 << 23;
    if (size > 0) return;
    edges = std::min(edges + edges / 8, most_edges);
    ends_.expect(2 * edges);
    if (!first.weights.digits.empty()) weights_.expect(edges);
    if (!first.weights.exponents.empty()) exponents_.expect(edges);
}

void EdgeList::take(const EdgeBlock& block, int) {
    std::uint64_t bits = 0;
    for (const std::uint64_t id : block.ends) bits |= id;
    const bool raw = block.texts.empty() && bits <= no_vertex;
    const Bounds ids = raw ? bounds_of<Vertex>(block.ends) : Bounds{0, ~std::uint64_t{0}};
    const std::size_t begin = 2 * block.first, count = block.ends.size();
    const std::string_view* const texts = block.texts.empty() ? nullptr : block.texts.data();
    const auto write = [&](const auto& ends) {
        ends_.write(begin, ends);
        // A loop is dropped, so its weight must not coarsen the scale.
        weights_.fill(block.first, block.weights.digits.size(),
                      [ends = ends.data(), digits = block.weights.digits.data()](std::size_t i) {
                          return ends[2 * i] == ends[2 * i + 1] ? 0 : digits[i];
                      });
    };
    raw ? write(block.ends) : write(table_.add(block.ends.data(), texts, count));
    exponents_.write(block.first, block.weights.exponents);

    const std::lock_guard lock(mutex_);
    add_to_counts(block, ids);
    cut_short_ += block.weights.cut_short;
    if (raw) raw_ids_.push_back({begin, begin + count});
}

std::uint64_t EdgeList::count_repeated_arcs(Context& context, Vertex n) {
    const Vertex* const ends = ends_.data();
    // Most matrices are sorted by rows or by columns, and then need no search.
    for (const int major : {0, 1}) {
        const auto key = [&](std::size_t i) {
            return std::uint64_t{ends[2 * i + major]} << 32 | ends[2 * i + 1 - major];
        };
        const auto out_of_order = [&](std::size_t i) { return i > 0 && key(i - 1) >= key(i); };
        if (parallel_sum<std::uint64_t>(context, size, out_of_order) == 0) return 0;
    }
    // Tails and heads as different vertices, so that an arc and its reverse are different edges.
    auto apart = tabulate<Vertex>(context, 2 * size, [&](std::size_t i) {
        return ends[i] == ends[i ^ 1] ? 0 : 2 * (ends[i] - 1) + i % 2;
    });
    Removed removed;
    graph_from_edges(context, 2 * n, std::move(apart), {}, Duplicates::max, removed);
    return removed.merged;
}

Names EdgeList::number_by_rank(Context& context, Array<Vertex>& ends) const {
    const Vertex least = static_cast<Vertex>(least_id);
    RankedSet ids = RankedSet::of(context, ends, least, greatest_id - least);
    const Vertex n = ids.count(context, greatest_id - least);
    if (n > max_vertices) refuse_vertex_count();
    if (n == greatest_id - least + 1) {
        if (least > 0)
            parallel_for(context, ends.size(), [&, least](std::size_t i) { ends[i] -= least; });
        return Names::range(n, least);
    }
    // A table of the ranks is twice as fast, and worth it if it is small beside the ends.
    const auto rank = [&](std::size_t id) { return ids.rank(id); };
    if (const std::size_t range = greatest_id - least + 1; 8 * range <= ends.size())
        renumber(context, ends, tabulate<Vertex>(context, range, rank).data(), least);
    else
        parallel_for(context, ends.size(),
                     [&, least](std::size_t i) { ends[i] = rank(ends[i] - least); });
    return Names::of_ids(ids.members<std::uint64_t>(context, least));
}

NameTable::Sorted EdgeList::number_by_sorting(Context& context, Array<Vertex>& ends) {
    parallel_tasks(context, raw_ids_.size(), [&](std::size_t k, int) {
        Vertex* const first = ends.data() + raw_ids_[k].begin;
        const std::vector<std::uint64_t> ids(first, ends.data() + raw_ids_[k].end);
        const Array<Vertex> handles = table_.add(ids.data(), nullptr, ids.size());
        std::copy(handles.begin(), handles.end(), first);
    });
    NameTable::Sorted sorted = table_.sorted(context);
    renumber(context, ends, sorted.place.data(), 0);
    return sorted;
}

Loaded EdgeList::build(Context& context, const EdgeRules& rules) {
    Loaded loaded;
    Array<Vertex> ends = ends_.take(2 * size);
    if (rules.n > 0 || size == 0) {
        loaded.names = Names::range(rules.n, rules.base);
        if (const Vertex base = rules.base)
            parallel_for(context, ends.size(), [&, base](std::size_t i) { ends[i] -= base; });
    } else if (table_.empty() &&
               greatest_id - least_id < std::min<Offset>(64 * (ends.size() + 1), no_vertex)) {
        // The bit set takes at most a word for each end.
        loaded.names = number_by_rank(context, ends);
    } else {
        NameTable::Sorted sorted = number_by_sorting(context, ends);
        loaded.names = std::move(sorted.names);
        loaded.integer_names = sorted.integers;
    }
    if (rules.bipartite) loaded.names = name_two_sides(context, loaded.names);

    Array<Weight> weights = weights_.take(size);
    loaded.scale = scale_weights(context, weights, exponents_.take(size), 1);
    loaded.scale.rounded = std::max(loaded.scale.rounded, cut_short_);

    Removed& removed = loaded.removed;
    loaded.graph = graph_from_edges(context, loaded.names.size(), std::move(ends),
                                    std::move(weights), rules.duplicates, removed);
    refuse_conflict(removed, loaded.names);
    return loaded;
}

}  // namespace mincut
