#include "query/edge_index.hpp"

#include "support/parallel.hpp"

namespace mincut {

EdgeIndex::EdgeIndex(Context& context, const Graph& graph, const Cactus& cactus,
                     const CutList& cuts)
    : edges_(edges_between(context, graph, cactus.node_of)),
      edge_of_arc_(2 * edges_.size()),
      heads_(4 * edges_.size()) {
    const Array<Vertex>& place_of = cuts.place_of();
    auto for_each_arc = [&](auto visit) {
        for (Offset e = 0; e < edges_.size(); ++e) {
            context.check_step(e);
            const Vertex p = place_of[edges_[e].u], q = place_of[edges_[e].v];
            visit(e, p, q), visit(e, q, p);
        }
    };
    auto left = Array<Vertex>::zeros(place_of.size());
    for_each_arc([&](Offset, Vertex tail, Vertex) { ++left[tail]; });
    arc_start_ = prefix_sums<Offset>(context, left.size(), [&](Vertex p) { return left[p]; });
    const Offset arcs = edge_of_arc_.size();
    for_each_arc([&](Offset e, Vertex tail, Vertex head) {
        const Offset arc = arc_start_[tail] + --left[tail];
        edge_of_arc_[arc] = e;
        heads_[arcs + arc] = {head, head + 1};
    });
    for (Offset i = arcs; i-- > 1;) {
        const Interval a = heads_[2 * i], b = heads_[2 * i + 1];
        heads_[i] = {std::min(a.begin, b.begin), std::max(a.end, b.end)};
    }
}

void EdgeIndex::crossing(Interval cut, Array<CutEdge>& found) const {
    const Offset arcs = edge_of_arc_.size();
    found.clear();
    auto search = [&](Offset root) {
        Offset stack[64] = {root};  // one entry for each level of the tree
        for (int height = 1; height > 0;) {
            const Offset i = stack[--height];
            if (heads_[i].begin >= cut.begin && heads_[i].end <= cut.end) continue;
            if (i >= arcs)
                found.push_back(edges_[edge_of_arc_[i - arcs]]);
            else
                stack[height++] = 2 * i, stack[height++] = 2 * i + 1;
        }
    };
    for (Offset low = arcs + arc_start_[cut.begin], high = arcs + arc_start_[cut.end]; low < high;
         low /= 2, high /= 2) {
        if (low % 2) search(low++);
        if (high % 2) search(--high);
    }
    std::sort(found.begin(), found.end());
}

}  // namespace mincut
