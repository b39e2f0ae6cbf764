#include "graph/components.hpp"

#include "graph/afforest.hpp"

namespace mincut {

Partition connected_components(Context& context, const Graph& graph) {
    const Vertex n = graph.n();
    if (n == 0) return {};
    UnionFind sets = afforest(context, graph, [](Vertex, Vertex, Vertex) {});
    if (sets.count_classes(context) == 1) return {Array<Vertex>::zeros(n), 1};
    return sets.classes(context);
}

Array<Vertex> largest_class(Context& context, const Array<Vertex>& class_of, Vertex count) {
    auto size = Array<Vertex>::zeros(count);
    for (Vertex c : class_of) ++size[c];
    const auto largest = std::max_element(size.begin(), size.end()) - size.begin();
    return parallel_filter(context, class_of.size(),
                           [&](Vertex v) { return class_of[v] == largest; });
}

Graph induced_subgraph(Context& context, const Graph& graph, const Array<Vertex>& vertices) {
    auto place = Array<Vertex>::zeros(graph.n());  // counted from 1
    parallel_for(context, vertices.size(), [&](Vertex i) { place[vertices[i]] = i + 1; });
    const auto kept = tabulate<Vertex>(context, vertices.size(), [&](Vertex i) {
        Vertex count = 0;
        for (Vertex u : graph.neighbors(vertices[i])) count += place[u] != 0;
        return count;
    });
    Graph result;
    result.offsets = prefix_sums<Offset>(context, kept.size(), [&](Vertex i) { return kept[i]; });
    result.targets = Array<Vertex>(result.offsets.back());
    if (graph.weighted()) result.weights = Array<Weight>(result.offsets.back());
    parallel_for(context, vertices.size(), [&](Vertex i) {
        Offset arc = result.offsets[i];
        graph.for_each_arc(vertices[i], [&](Vertex u, Weight weight) {
            if (!place[u]) return;
            if (graph.weighted()) result.weights[arc] = weight;
            result.targets[arc++] = place[u] - 1;
        });
    });
    return result;
}

}  // namespace mincut
