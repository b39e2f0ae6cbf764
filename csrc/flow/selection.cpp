#include "flow/selection.hpp"

#include "support/random.hpp"

namespace mincut {
namespace {

struct Distances {
    Array<Vertex> of;
    Vertex farthest;
};

Distances distances_from(Context& context, const Graph& graph, Vertex start) {
    Array<Vertex> distance(graph.n(), no_vertex), queue(1, start);
    distance[start] = 0;
    for (Offset i = 0; i < queue.size(); ++i) {
        context.check_step(i);
        for (Vertex v : graph.neighbors(queue[i]))
            if (distance[v] == no_vertex) distance[v] = distance[queue[i]] + 1, queue.push_back(v);
    }
    return {std::move(distance), queue.back()};
}

// The middle of a shortest path between two vertices that are far apart.
Vertex find_center(Context& context, const Graph& graph) {
    const Vertex start = Random(context.seed).below(graph.n());
    const Distances from_end =
        distances_from(context, graph, distances_from(context, graph, start).farthest);
    Vertex v = from_end.farthest;
    for (Vertex steps = from_end.of[v] / 2; steps > 0; --steps) {
        const Span<Vertex> row = graph.neighbors(v);
        v = *std::find_if(row.begin(), row.end(),
                          [&](Vertex u) { return from_end.of[u] < from_end.of[v]; });
    }
    return v;
}

}  // namespace

Ranking::Ranking(Context& context, const Kernel& kernel, const Layout& layout,
                 EdgeSelection selection)
    : first_source_(layout.place_of(kernel.hub())) {
    const Graph& graph = kernel.graph();
    auto rank_by = [&](auto priority) {
        priority_ = tabulate<Weight>(
            context, graph.n(), [&](Vertex place) { return priority(layout.vertex_at(place)); });
        first_source_ = static_cast<Vertex>(std::max_element(priority_.begin(), priority_.end()) -
                                            priority_.begin());
    };
    if (selection == EdgeSelection::heavy) {
        rank_by([&](Vertex v) { return graph.neighbor_count(v); });
    } else if (selection == EdgeSelection::weighted_heavy) {
        rank_by([&](Vertex v) { return kernel.degree(v); });
    } else if (selection == EdgeSelection::central) {
        const Distances distances = distances_from(context, graph, find_center(context, graph));
        rank_by([&](Vertex v) { return -Weight{distances.of[v]}; });
    } else if (selection == EdgeSelection::random) {
        rank_by([&](Vertex v) { return scramble(scramble(context.seed) + v) >> 1; });
    }
}

}  // namespace mincut
