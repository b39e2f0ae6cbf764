#include "graph/groups.hpp"

#include "support/parallel.hpp"

namespace mincut {

namespace {

// Reading all labels once more pays only for a worker that gets this many grains of them.
constexpr std::size_t grains_per_worker = 8;

// Each worker owns a range of classes and reads all labels, so that no two write to one place.
template <class Item>
Groups sort_items(Context& context, const Array<Vertex>& label, Vertex count, Item item) {
    const int workers = team_size(context, label.size() / grains_per_worker);
    auto for_each_batch = [&](auto visit) {
        run_team(context, workers, [&](int worker) {
            const auto first = static_cast<Vertex>(Offset{count} * worker / workers);
            const auto width = static_cast<Vertex>(Offset{count} * (worker + 1) / workers) - first;
            const auto is_mine = [=, at = label.data()](Vertex i) { return at[i] - first < width; };
            Offset batches = 0;
            for_each_kept_batch(0, label.size(), is_mine, [&](Span<Vertex> batch) {
                context.check_step(++batches * kept_batch - 1);
                visit(batch);
            });
        });
    };
    auto next = Array<Vertex>::zeros(count);
    for_each_batch([&](Span<Vertex> batch) {
        for (Vertex i : batch) ++next[label[i]];
    });
    Groups groups{prefix_sums<Vertex>(context, count, [&](Vertex c) { return next[c]; }), {}};
    groups.members = Array<Vertex>(groups.start.back());
    parallel_for(context, count, [&](Vertex c) { next[c] = groups.start[c]; });
    for_each_batch([&](Span<Vertex> batch) {
        // A store to a line that is not in the cache holds up all later ones.
        Vertex* places[kept_batch];
        for (Vertex k = 0; k < batch.size(); ++k)
            __builtin_prefetch(places[k] = &groups.members[next[label[batch[k]]]++]);
        for (Vertex k = 0; k < batch.size(); ++k) *places[k] = item(batch[k]);
    });
    return groups;
}

}  // namespace

Groups group_by(Context& context, const Array<Vertex>& label, Vertex count, Vertex skipped) {
    if (skipped == no_vertex) return sort_items(context, label, count, [](Vertex i) { return i; });
    // The skipped class is often nearly all, and this way the workers share the reading of it.
    const auto items =
        parallel_filter(context, label.size(), [&](Vertex i) { return label[i] != skipped; });
    return sort_items(context, gather(context, label, items), count,
                      [&](Vertex i) { return items[i]; });
}

}  // namespace mincut
