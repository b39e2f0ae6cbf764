#include "query/crossing_edges.hpp"

#include "graph/sample.hpp"
#include "support/parallel.hpp"

namespace mincut {

Array<CutEdge> edges_between(Context& context, const Graph& graph, const Array<Vertex>& class_of) {
    const Vertex n = graph.n(), skipped = commonest(n, [&](Vertex v) { return class_of[v]; });
    auto for_each_edge = [&](auto visit) {
        parallel_for(context, n, [&](Vertex u) {
            const Vertex here = class_of[u];
            if (here == skipped) return;
            graph.for_each_arc(u, [&](Vertex v, Weight weight) {
                const Vertex there = class_of[v];
                if (there == skipped || (u < v && there != here))
                    visit(CutEdge{std::min(u, v), std::max(u, v), weight});
            });
        });
    };
    auto left = Array<Vertex>::zeros(n);
    for_each_edge([&](CutEdge edge) { fetch_add(left[edge.u], 1); });
    const auto start = prefix_sums<Offset>(context, n, [&](Vertex u) { return left[u]; });
    Array<CutEdge> edges(start[n]);
    for_each_edge(
        [&](CutEdge edge) { edges[start[edge.u + 1] - fetch_add(left[edge.u], -1)] = edge; });
    parallel_for(context, n, [&](Vertex u) {
        if (start[u + 1] - start[u] > 1)
            std::sort(edges.data() + start[u], edges.data() + start[u + 1]);
    });
    return edges;
}

Array<CutEdge> crossing_edges(Context& context, const Graph& graph, const Cactus& cactus,
                              const Cut& cut) {
    const auto side = [&](Vertex v) { return cut.side_of_node[cactus.node_of[v]]; };
    return edges_between(context, graph, tabulate<Vertex>(context, graph.n(), side));
}

}  // namespace mincut
