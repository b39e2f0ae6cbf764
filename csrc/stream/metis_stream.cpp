#include "stream/metis_stream.hpp"

namespace mincut {
namespace {

template <class AnyRows>
auto spooled_fields(AnyRows& rows) {
    return std::tie(rows.first, rows.simple, rows.end, rows.targets, rows.weights.digits,
                    rows.weights.exponents, rows.weights.cut_short);
}

}  // namespace

SimpleRows MetisStream::simplify(const Rows& rows, Worker& mine) const {
    StreamStatistics& statistics = mine.statistics;
    Array<Weight>& weights = mine.weights;
    weights.resize(rows.weights.digits.size());
    for (std::size_t a = 0; a < weights.size(); ++a)
        statistics.add_to_range(rows.weights, a),
            weights[a] = statistics.scale(rows.weights, a, decimals);
    statistics.cut_short += rows.weights.cut_short;
    if (rows.simple)
        return {rows.first, rows.end, rows.targets.data(), weights.empty() ? nullptr : &weights[0]};

    if (weights.empty()) weights = Array<Weight>(rows.targets.size(), 1);
    mine.end.resize(rows.end.size()), mine.targets.resize(rows.targets.size());
    Removed removed;
    std::uint32_t kept = 0;
    for (std::uint32_t row = 0, begin = 0; row < rows.end.size(); begin = rows.end[row++]) {
        const AdjacencyRow copy{rows.first + row, mine.targets.data() + kept, weights.data() + kept,
                                rows.end[row] - begin};
        std::copy_n(rows.targets.data() + begin, copy.size, copy.targets);
        if (kept < begin) std::copy_n(weights.data() + begin, copy.size, copy.weights);
        kept += simplify_row(context_, copy, header_.n, duplicates_, mine.index, removed);
        mine.end[row] = kept;
    }
    statistics.loops += removed.loops, statistics.zero_weights += removed.zero_weights;
    statistics.merged += removed.merged;
    const bool ones = std::all_of(&weights[0], &weights[0] + kept, [](Weight w) { return w == 1; });
    return {rows.first, mine.end, mine.targets.data(), ones ? nullptr : weights.data()};
}

void MetisStream::take(const Rows& rows, int worker) {
    Worker& mine = workers_[worker];
    if (spooling_) spool_.write(mine.record, 0, spooled_fields(rows));
    if (vertex_weights)
        std::copy_n(rows.vertex_weights.data(), rows.vertex_weights.size(),
                    vertex_weights + rows.first);
    const SimpleRows simple = simplify(rows, mine);
    if (balance_) {
        for (std::size_t row = 0, a = 0; row < simple.end.size(); ++row)
            for (; a < simple.end[row]; ++a)
                balance_->add(rows.first + row, simple.targets[a],
                              simple.weights ? simple.weights[a] : 1);
        return;
    }

    StreamStatistics& statistics = mine.statistics;
    for (std::size_t row = 0, begin = 0; row < simple.end.size(); begin = simple.end[row++]) {
        const std::size_t end = simple.end[row];
        __uint128_t sum = simple.weights ? 0 : end - begin;
        if (simple.weights)
            for (std::size_t a = begin; a < end; ++a) sum += simple.weights[a];
        const auto degree = static_cast<Weight>(std::min<__uint128_t>(sum, max_total_weight));
        statistics.merged_total += sum;
        if (reducer) reducer->observe_degree(degree);
        if (!degrees) continue;
        degrees->neighbors[rows.first + row] = end - begin;
        degrees->weights[rows.first + row] = degree;
    }
    statistics.pairs += simple.end.back();
    // A graph that is too heavy is refused after the pass; until then no sum may overflow.
    if (reducer && statistics.merged_total / 2 < max_total_weight)
        reducer->take(simple, mine.scratch);
}

StreamStatistics MetisStream::run(const TextSource* text, bool spooling) {
    spooling_ = spooling;
    if (text)
        summary_ = parse_metis(context_, *text, header_, *this);
    else
        parallel_tasks(context_, spool_.size(), [&](std::size_t index, int worker) {
            Rows& rows = workers_[worker].spooled;
            spool_.read(workers_[worker].record, 0, index, spooled_fields(rows));
            take(rows, worker);
        });
    StreamStatistics statistics;
    for (int worker = 0; worker < workers_.size(); ++worker)
        statistics.add(std::exchange(workers_[worker], {}).statistics);
    statistics.pairs /= 2, statistics.merged_total /= 2;
    return statistics_ = statistics;
}

void MetisStream::check(const TextSource* text) {
    const StreamStatistics found = statistics_;
    if (summary_.needs_symmetry_check(duplicates_, found.rounded + found.cut_short > 0)) {
        balance_.emplace(header_.n);
        run(text, false);
        if (const Vertex u = balance_->first_unbalanced(); u != no_vertex)
            throw InputError("this line and those that name vertex " + std::to_string(u + 1) +
                                 " do not agree; METIS needs each edge alike at both of its ends",
                             summary_.line_of(u));
        balance_.reset();
    }
    summary_.check_edge_count(header_);
    check_total_weight(found.merged_total);
}

}  // namespace mincut
