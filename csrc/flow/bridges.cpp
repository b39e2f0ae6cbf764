#include "flow/bridges.hpp"

#include "graph/spanning_tree.hpp"

namespace mincut {
namespace {

struct Subtree {
    Vertex size, parent;
};
// The least and the greatest rank that a subtree holds or has an edge to.
struct Reach {
    Vertex low, high;
};

// Ranks the vertices in preorder, and counts the sizes up from 1.
Array<Vertex> rank_in_preorder(Context& context, const Array<TreeEdge>& edges,
                               Array<Subtree>& below) {
    Array<Vertex> rank(below.size());
    for (Offset i = 0; i < edges.size(); ++i) {
        context.check_step(i);
        const auto [child, parent] = edges[i];
        rank[child] = below[parent].size;
        below[parent].size += below[child].size;
        below[child].parent = parent;
    }
    rank[0] = 0;
    for (Offset i = edges.size(); i-- > 0;) rank[edges[i].child] += rank[edges[i].parent];
    return rank;
}

}  // namespace

CutTree find_bridges(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    const Vertex n = graph.n();
    CutTree tree;
    if (n == 1) return tree.node_of.push_back(0), std::move(tree);
    const Array<TreeEdge> edges = spanning_tree(context, graph);
    if (edges.empty()) return kernel.lower_bound(0), std::move(tree);

    auto below = tabulate<Subtree>(context, n, [](Vertex) { return Subtree{1, no_vertex}; });
    Array<Vertex> rank = rank_in_preorder(context, edges, below);
    auto reach = tabulate<Reach>(context, n, [&](Vertex v) {
        Reach own{rank[v], rank[v]};
        // A heavier edge to the parent counts as one more way out.
        graph.for_each_arc(v, [&, parent = below[v].parent](Vertex u, Weight weight) {
            const Vertex other = rank[u == parent && weight == 1 ? v : u];
            own = {std::min(own.low, other), std::max(own.high, other)};
        });
        return own;
    });
    for (Offset i = 0; i < edges.size(); ++i) {
        context.check_step(i);
        const Reach child = reach[edges[i].child];
        Reach& parent = reach[edges[i].parent];
        parent = {std::min(parent.low, child.low), std::max(parent.high, child.high)};
    }

    // Without a branch, for whether an edge is a bridge is hard to foresee.
    tree.node_of = std::move(rank);  // 0 for the root
    tree.parent.resize(n);
    Vertex nodes = 1;
    for (Offset i = edges.size(); i-- > 0;) {
        context.check_step(i);
        const auto [child, parent] = edges[i];
        const Vertex bridge = reach[child].high - reach[child].low < below[child].size;
        const Vertex above = tree.parent[nodes] = tree.node_of[parent];
        tree.node_of[child] = above + ((nodes - above) & -bridge);
        nodes += bridge;
    }
    tree.parent.resize(nodes);
    return tree;
}

}  // namespace mincut
