#include "flow/bridges.hpp"

namespace mincut {

CutTree find_bridges(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    const Vertex n = graph.n();
    struct Frame {
        Offset arc;
        Vertex vertex, low;
    };
    auto rank = Array<Vertex>::zeros(n);  // in preorder, from 1
    // By rank: the rank of the parent, and whether the edge to it is a bridge.
    Array<Vertex> above(Offset{n} + 1);
    auto bridge = Array<std::uint8_t>::zeros(Offset{n} + 1);
    Array<Frame> path;

    Vertex ranked = 1;
    Frame top{graph.offsets[kernel.hub()], kernel.hub(), 1};
    rank[top.vertex] = 1, above[1] = 0;
    for (;;) {
        const Vertex mine = rank[top.vertex], parent = above[mine];
        const Offset end = graph.offsets[top.vertex + 1];
        for (; top.arc < end; ++top.arc) {
            const Vertex other = rank[graph.targets[top.arc]];
            if (other == 0) break;
            if (other != parent) top.low = std::min(top.low, other);
        }
        if (top.arc < end) {
            context.check_step(ranked);
            path.push_back(top);
            const Vertex child = graph.targets[top.arc];
            rank[child] = ++ranked, above[ranked] = mine;
            top = {graph.offsets[child], child, ranked};
            for (Vertex v : graph.neighbors(child)) __builtin_prefetch(&graph.offsets[v]);
        } else if (path.empty()) {
            break;
        } else {
            const Vertex low = top.low;
            top = path.pop_back();
            bridge[mine] = low == mine && graph.weight(top.arc) == 1;
            top.low = std::min(top.low, low);
            ++top.arc;
        }
    }

    CutTree tree;
    if (ranked < n) {
        kernel.lower_bound(0);
        return tree;
    }
    Array<Vertex>& node = above;  // each entry is read once, just before it is replaced
    node[1] = 0;
    for (Vertex r = 2; r <= n; ++r)
        node[r] = bridge[r] ? tree.add_child(node[above[r]]) : node[above[r]];
    tree.node_of = tabulate<Vertex>(context, n, [&](Vertex v) { return node[rank[v]]; });
    return tree;
}

}  // namespace mincut
