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
            for (std::size_t i = 0; i < label.size(); ++i) {
                context.check_step(i);
                if (label[i] != skipped && label[i] - first < width) visit(i, label[i]);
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
