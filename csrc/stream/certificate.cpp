#include "stream/certificate.hpp"

#include "graph/groups.hpp"
#include "reduce/max_adjacency.hpp"
#include "support/ranked_set.hpp"

namespace mincut {
namespace {

using Queue = BucketQueue<std::uint16_t>;

// A pop passes about as many empty buckets as an edge weighs. Weights are therefore divided until
// their mean is below this, which loses a few percent of a typical one.
constexpr Weight max_mean_weight = 64;

// Numbers the values from 0, in place, and returns what each number stands for.
Array<Vertex> renumber(Context& context, Array<Vertex>& values, Vertex limit) {
    RankedSet present = RankedSet::of(context, values, 0, limit);
    present.count(context, limit);
    parallel_for(context, values.size(),
                 [&](std::size_t i) { values[i] = present.rank(values[i]); });
    return present.members<Vertex>(context);
}

// Weights are rounded down to multiples of 2^shift, which can only understate a connectivity.
int weight_shift(Context& context, const Graph& graph, Weight bound) {
    int shift = 0;
    if (graph.weighted()) {
        const auto capped = [&](Offset a) { return std::min(graph.weights[a], bound + 1); };
        const Weight mean =
            parallel_sum<Weight>(context, graph.weights.size(), capped) / graph.weights.size();
        while (mean >> shift >= max_mean_weight) ++shift;
    }
    while (bound >> shift > Queue::max_bound) ++shift;
    return shift;
}

// Scans the graph as if its `count` classes were contracted.
UnionFind scan(Context& context, const Graph& graph, const Array<Vertex>& class_of, Vertex count,
               Weight bound) {
    const int shift = weight_shift(context, graph, bound);
    const Groups members = group_by(context, class_of, count);
    UnionFind sets(context, count);
    MaxAdjacencyScan<Queue> order(count, bound >> shift, sets);
    std::uint64_t steps = 0;
    for (Vertex start = 0; start < count; ++start)
        for (Vertex c = start; c != no_vertex && !order.is_done(c); c = order.next())
            order.scan(c, [&](auto attach) {
                for (const Vertex u : members[c]) {
                    context.check_step(steps++);
                    for (const Vertex v : graph.neighbors(u)) order.prefetch(class_of[v]);
                    graph.for_each_arc(
                        u, [&](Vertex v, Weight weight) { attach(class_of[v], weight >> shift); });
                }
            });
    return sets;
}

}  // namespace

void merge_by_certificate(Context& context, Edges edges, Duplicates duplicates, Weight bound,
                          Vertex least_size, Classes& classes, Edges& kept) {
    if (edges.size() == 0) return;
    const Array<Vertex> vertices = renumber(context, edges.ends, classes.n());
    const auto n = static_cast<Vertex>(vertices.size());
    Removed removed;
    const Graph graph = edges.to_graph(context, n, duplicates, removed);

    auto class_of = tabulate<Vertex>(context, n, [&](Vertex v) { return classes.of(vertices[v]); });
    const Array<Vertex> names = renumber(context, class_of, classes.n());
    UnionFind sets = scan(context, graph, class_of, static_cast<Vertex>(names.size()), bound);
    // A set that holds an existing class is accepted whatever its size.
    auto size = Array<Offset>::zeros(names.size());
    for (Vertex c = 0; c < names.size(); ++c)
        size[sets.find(c)] += classes.is_merged(names[c]) ? least_size : 1;
    const auto root = tabulate<Vertex>(context, names.size(), [&](Vertex c) {
        return size[sets.find(c)] < least_size ? c : sets.find(c);
    });
    parallel_for(context, names.size(), [&](Vertex c) {
        if (root[c] != c) classes.merge(names[c], names[root[c]]);
    });
    gather_in_place(context, root, class_of);

    EdgeCollector collector(kept);
    send_edges(context, graph, vertices, collector,
               [&](Vertex u, Vertex v) { return class_of[u] != class_of[v]; });
}

}  // namespace mincut
