#include "cluster/pruning.hpp"

#include "cluster/small_solver.hpp"
#include "graph/components.hpp"
#include "query/best_cut.hpp"

namespace mincut {
namespace {

// With fewer vertices the cactus need not be a star, and ties are broken otherwise.
constexpr Vertex least_star = 4;

// The vertices of degree lambda, in the order in which most_balanced_cut takes them from a star:
// the first vertex whenever it is one of them, and otherwise the last of them.
Array<Vertex> in_order_of_removal(const Array<Weight>& degree, Weight lambda) {
    Array<Vertex> order;
    Vertex first = 0;
    while (first < degree.size() && degree[first] == lambda) order.push_back(first++);
    for (auto v = static_cast<Vertex>(degree.size()); v-- > first;)
        if (degree[v] == lambda) order.push_back(v);
    return order;
}

Array<Vertex> foretold_run(Context& context, const Graph& graph, Weight lambda,
                           const Threshold& threshold, Vertex min_size) {
    Array<Weight> degree = degrees(context, graph);
    Array<Vertex> run = in_order_of_removal(degree, lambda);
    for (Vertex i = 0; i < run.size(); ++i) {
        const Vertex left = graph.n() - i - 1;
        bool last = left < std::max(min_size, least_star) || threshold.is_beaten(lambda, left);
        graph.for_each_arc(run[i], [&](Vertex u, Weight w) { last |= (degree[u] -= w) <= lambda; });
        if (last) run.resize(i + 1);
    }
    return run;
}

Array<Vertex> all_but(Context& context, Vertex n, const Array<Vertex>& run, Offset count) {
    auto gone = Array<bool>::zeros(n);
    for (Offset i = 0; i < count; ++i) gone[run[i]] = true;
    return parallel_filter(context, n, [&](Vertex v) { return !gone[v]; });
}

// The next removals, one or more.
Array<Vertex> confirmed_run(Context& context, const Graph& graph, Weight lambda,
                            const Threshold& threshold, Vertex min_size) {
    if (graph.n() < least_star) {
        const Cactus cactus = solve_small(context, graph, [](Weight) { return false; });
        return smaller_side(context, cactus, most_balanced_cut(context, cactus));
    }
    Array<Vertex> run = foretold_run(context, graph, lambda, threshold, min_size);
    for (; run.size() > 1; run.resize((run.size() + 1) / 2)) {
        const Graph before_last =
            induced_subgraph(context, graph, all_but(context, graph.n(), run, run.size() - 1));
        const Cactus cactus =
            solve_small(context, before_last, [&](Weight found) { return found < lambda; });
        if (cactus.lambda == lambda && most_balanced_cut(context, cactus).size == 1) break;
    }
    return run;
}

}  // namespace

Parts prune(Context& context, const Graph& graph, Weight lambda, const Threshold& threshold,
            Vertex min_size) {
    Parts parts{Array<Vertex>::zeros(graph.n()), 1};
    auto ids = tabulate<Vertex>(context, graph.n(), [](Vertex v) { return v; });
    Graph rest;
    for (const Graph* current = &graph;; current = &rest) {
        context.check();
        const Array<Vertex> run = confirmed_run(context, *current, lambda, threshold, min_size);
        for (Vertex v : run) parts.part_of[ids[v]] = parts.count++;
        const Array<Vertex> left = all_but(context, current->n(), run, run.size());
        if (left.size() < std::max<Vertex>(min_size, 2)) return parts;
        rest = induced_subgraph(context, *current, left);
        ids = gather(context, ids, left);

        // Both sides of a minimum cut are connected, so this lambda is above 0 too.
        const Cactus cactus = solve_small(
            context, rest, [&](Weight found) { return threshold.is_beaten(found, rest.n()); });
        if (cactus.nodes == 0 || most_balanced_cut(context, cactus).size > 1) return parts;
        lambda = cactus.lambda;
    }
}

}  // namespace mincut
