#include "graph/groups.hpp"

#include "support/parallel.hpp"

namespace mincut {

// Each worker owns a range of classes and reads all labels, so that no two write to one place.
Groups group_by(Context& context, const Array<Vertex>& label, Vertex count, Vertex skipped) {
    const int workers = team_size(context, std::min<std::size_t>(label.size() / 8, count));
    auto for_each_item = [&](auto visit) {
        run_team(context, workers, [&](int worker) {
            const auto first = static_cast<Vertex>(Offset{count} * worker / workers);
            const auto width = static_cast<Vertex>(Offset{count} * (worker + 1) / workers) - first;
            const Vertex* const labels = label.data();
            Vertex mine[1024];
            for (std::size_t begin = 0; begin < label.size(); begin += std::size(mine)) {
                context.check_step(begin / std::size(mine));
                const std::size_t end = std::min(label.size(), begin + std::size(mine));
                const Vertex found = keep_into(mine, begin, end, [=](std::size_t i) {
                    return (labels[i] != skipped) & (labels[i] - first < width);
                });
                for (Vertex k = 0; k < found; ++k) visit(mine[k], labels[mine[k]]);
            }
        });
    };
    auto next = Array<Vertex>::zeros(count);
    for_each_item([&](Vertex, Vertex c) { ++next[c]; });
    Groups groups{prefix_sums<Vertex>(context, count, [&](Vertex c) { return next[c]; }), {}};
    groups.members = Array<Vertex>(groups.start.back());
    parallel_for(context, count, [&](Vertex c) { next[c] = groups.start[c]; });
    for_each_item([&](Vertex i, Vertex c) { groups.members[next[c]++] = i; });
    return groups;
}

}  // namespace mincut
