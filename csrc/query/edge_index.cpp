#include "query/edge_index.hpp"

#include "support/parallel.hpp"

namespace mincut {

EdgeIndex::EdgeIndex(Context& context, const Graph& graph, const Cactus& cactus,
                     const CutList& cuts)
    : edges_(edges_between(context, graph, cactus.node_of)), heads_(4 * edges_.size()) {
    const Offset arcs = 2 * edges_.size();
    if (arcs >= no_vertex) throw InputError("2^31 or more edges are critical, too many to list");
    const auto tail = tabulate<Vertex>(context, arcs, [&](Offset a) {
        return cuts.place_of()[a % 2 ? edges_[a / 2].v : edges_[a / 2].u];
    });
    arcs_at_ = group_by(context, tail, graph.n());
    parallel_for(context, arcs, [&](Offset i) {
        const Vertex head = tail[arcs_at_.members[i] ^ 1];
        heads_[arcs + i] = {head, head + 1};
    });
    for (Offset i = arcs; i-- > 1;) {
        const Interval a = heads_[2 * i], b = heads_[2 * i + 1];
        heads_[i] = {std::min(a.begin, b.begin), std::max(a.end, b.end)};
    }
}

void EdgeIndex::crossing(Interval cut, Array<CutEdge>& found) const {
    const Offset arcs = arcs_at_.members.size();
    found.clear();
    auto search = [&](Offset root) {
        Offset stack[64] = {root};  // one entry for each level of the tree
        for (int height = 1; height > 0;) {
            const Offset i = stack[--height];
            if (heads_[i].begin >= cut.begin && heads_[i].end <= cut.end) continue;
            if (i >= arcs)
                found.push_back(edges_[arcs_at_.members[i - arcs] / 2]);
            else
                stack[height++] = 2 * i, stack[height++] = 2 * i + 1;
        }
    };
    Offset low = arcs + arcs_at_.start[cut.begin], high = arcs + arcs_at_.start[cut.end];
    for (; low < high; low /= 2, high /= 2) {
        if (low % 2) search(low++);
        if (high % 2) search(--high);
    }
    std::sort(found.begin(), found.end());
}

}  // namespace mincut
