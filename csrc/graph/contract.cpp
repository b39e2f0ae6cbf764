#include "graph/contract.hpp"

#include "graph/groups.hpp"
#include "graph/sample.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

// The rows that one worker has merged, back to back.
struct Rows {
    Array<Vertex> targets;
    Array<Weight> weights;
    Array<Vertex> place;  // where a class stands in the current row, if the entry there agrees

    // A row that fits a cache line is searched instead, since `place` is seldom in the cache.
    static constexpr Offset short_row = 8;

    void add(Offset row, Vertex target, Weight weight) {
        const Offset end = targets.size();
        Offset at = row;
        if (end - row > short_row)
            at += place[target];
        else
            while (at < end && targets[at] != target) ++at;
        if (at < end && targets[at] == target) {
            weights[at] += weight;
            return;
        }
        targets.push_back(target);
        weights.push_back(weight);
        const auto length = static_cast<Vertex>(targets.size() - row);
        if (length <= short_row) return;
        // A row that has just become long has no places yet.
        for (Vertex i = length == short_row + 1 ? 0 : length - 1; i < length; ++i)
            place[targets[row + i]] = i;
    }
};

// The classes [first, last), whose rows begin at `start` in the Rows of `worker`.
struct Batch {
    Vertex first, last;
    int worker;
    Offset start;
};

}  // namespace

Graph contract(Context& context, const Graph& graph, const Partition& partition) {
    const Array<Vertex>& class_of = partition.class_of;
    const Vertex count = partition.count;
    Graph result;
    if (count <= 1 || graph.m() == 0) {
        result.offsets = Array<Offset>::zeros(Offset{count} + 1);
        return result;
    }
    const Vertex giant =
        commonest(graph.targets.size(), [&](Offset arc) { return class_of[graph.targets[arc]]; });
    const Groups groups = group_by(context, class_of, count, giant);

    PerWorker<Rows> rows(context);
    Array<Batch> batches(chunk_count(context, groups.members.size()));
    auto length = Array<Vertex>::zeros(count);
    auto to_giant = Array<Weight>::zeros(count);
    parallel_chunks(context, groups.members.size(), [&](Offset begin, Offset end, int worker) {
        auto first_class_from = [&](Offset member) {
            const Vertex* const starts = groups.start.data();
            return static_cast<Vertex>(std::lower_bound(starts, starts + count, member) - starts);
        };
        Rows& mine = rows[worker];
        if (mine.place.empty()) mine.place = Array<Vertex>::zeros(count);
        const Batch batch{first_class_from(begin), first_class_from(end), worker,
                          mine.targets.size()};
        batches[begin / context.grain] = batch;
        for (Vertex c = batch.first; c < batch.last; ++c) {
            const Offset row = mine.targets.size();
            Weight weight_to_giant = 0;
            for (Offset i = groups.start[c]; i < groups.start[c + 1]; ++i) {
                context.check_step(i);
                const auto soon = graph.prefetch_after(i, groups.members.size(),
                                                       [&](Offset k) { return groups.members[k]; });
                if (soon.size() < Rows::short_row)  // a longer one hides its own misses
                    for (Vertex v : soon) __builtin_prefetch(&class_of[v]);
                graph.for_each_arc(groups.members[i], [&](Vertex v, Weight weight) {
                    const Vertex target = class_of[v];
                    if (target == giant)
                        weight_to_giant += weight;
                    else if (target != c)
                        mine.add(row, target, weight);
                });
            }
            if (weight_to_giant) mine.add(row, giant, weight_to_giant);
            to_giant[c] = weight_to_giant;
            length[c] = static_cast<Vertex>(mine.targets.size() - row);
        }
    });

    const auto giant_row =
        parallel_filter(context, count, [&](Vertex c) { return to_giant[c] > 0; });
    length[giant] = static_cast<Vertex>(giant_row.size());
    result.offsets = prefix_sums<Offset>(context, count, [&](Vertex c) { return length[c]; });
    result.targets = Array<Vertex>(result.offsets.back());
    result.weights = Array<Weight>(result.offsets.back());
    parallel_tasks(context, batches.size(), [&](std::size_t b, int) {
        const Rows& source = rows[batches[b].worker];
        Offset from = batches[b].start;
        for (Vertex c = batches[b].first; c < batches[b].last; ++c) {
            if (c == giant) continue;
            for (Offset to = result.offsets[c]; to < result.offsets[c + 1]; ++to, ++from)
                result.targets[to] = source.targets[from],
                result.weights[to] = source.weights[from];
        }
    });
    parallel_for(context, giant_row.size(), [&](Offset i) {
        result.targets[result.offsets[giant] + i] = giant_row[i];
        result.weights[result.offsets[giant] + i] = to_giant[giant_row[i]];
    });
    return result;
}

Graph contract_sorted(Context& context, const Graph& graph, const Partition& partition) {
    Graph result = contract(context, graph, partition);
    parallel_chunks(context, result.n(), [&](Vertex begin, Vertex end, int) {
        std::vector<std::pair<Vertex, Weight>> row;
        for (Vertex v = begin; v < end; ++v) {
            if (std::is_sorted(result.neighbors(v).begin(), result.neighbors(v).end())) continue;
            row.clear();
            result.for_each_arc(v, [&](Vertex u, Weight weight) { row.emplace_back(u, weight); });
            std::sort(row.begin(), row.end());
            Offset arc = result.offsets[v];
            for (auto [u, weight] : row) result.targets[arc] = u, result.weights[arc++] = weight;
        }
    });
    return result;
}

}  // namespace mincut
