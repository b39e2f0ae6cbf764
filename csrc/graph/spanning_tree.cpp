#include "graph/spanning_tree.hpp"

#include "graph/afforest.hpp"

namespace mincut {

// Peels leaves off. A vertex keeps the count and the XOR of its remaining neighbours, so that a
// leaf knows its parent without adjacency lists.
Array<TreeEdge> spanning_tree(Context& context, const Graph& graph) {
    const Vertex n = graph.n();
    Array<TreeEdge> edges(n);
    const auto record = [&](Vertex place, Vertex u, Vertex v) { edges[place] = {u, v}; };
    if (afforest(context, graph, record).count_classes(context) > 1) return {};

    struct Remaining {
        Vertex count, mixed;
    };
    auto at = Array<Remaining>::zeros(n);
    at[0].count = 2;  // the root is never a leaf
    for (Vertex i = 1; i < n; ++i) {
        context.check_step(i);
        const auto [u, v] = edges[i];
        ++at[u].count, at[u].mixed ^= v;
        ++at[v].count, at[v].mixed ^= u;
    }
    // A queue needs no branch and lets the loads overlap. A short one keeps the work in the cache.
    constexpr Vertex window = 1024;
    Vertex head = 0, tail = 0;
    for (Vertex begin = 0; begin < n; begin += window) {
        for (Vertex v = begin; v < std::min(n, begin + window); ++v)
            edges[tail].child = v, tail += at[v].count == 1;
        for (; head < tail; ++head) {
            context.check_step(head);
            const Vertex leaf = edges[head].child, parent = edges[head].parent = at[leaf].mixed;
            at[leaf].count = 0, at[parent].mixed ^= leaf;
            edges[tail].child = parent, tail += --at[parent].count == 1;
        }
    }
    edges.resize(n - 1);
    return edges;
}

}  // namespace mincut
