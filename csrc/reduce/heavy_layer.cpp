#include "reduce/heavy_layer.hpp"

#include "graph/sample.hpp"

namespace mincut {
namespace {

// Two scales are separate if their weights differ by this factor. Below it, the flows on a torus
// take no longer than this rule.
constexpr Weight least_scale_ratio = 6;
// Enough to find a scale that holds a few percent of the edges.
constexpr Offset sampled_weights = 256;

// How often each node occurs in the lists, where 2 stands for more too.
Array<std::uint8_t> occurrences(Context& context, Vertex nodes,
                                std::initializer_list<const Array<Vertex>*> lists) {
    auto count = Array<std::uint8_t>::zeros(nodes);
    for (const Array<Vertex>* list : lists)
        parallel_for(context, list->size(), [&](Offset i) { count_up_to_two(count[(*list)[i]]); });
    return count;
}

}  // namespace

// Of the gaps between sampled weights, takes the one that removes most from the mean degree.
HeavyLayer::HeavyLayer(Kernel& kernel) : kernel_(kernel), graph_(kernel.graph()) {
    if (!graph_.weighted() || graph_.n() < 3) return;
    auto sample = sorted_sample(graph_.weights.size(), sampled_weights, [&](Offset arc) {
        return std::min(graph_.weights[arc], kernel.bound());
    });
    std::reverse(sample.begin(), sample.end());
    const double edges_per_sample = 2.0 * graph_.m() / graph_.n() / sample.size();
    double most = kernel.bound() / 2.0;
    for (Offset i = 1; i < sample.size(); ++i) {
        const double removed = i * edges_per_sample * (sample[i - 1] - sample[i]);
        if (sample[i - 1] / least_scale_ratio >= sample[i] && removed > most)
            most = removed, light_ = sample[i], threshold_ = sample[i - 1] / 2;
    }
}

Weight HeavyLayer::heavy_degree(Vertex v) const {
    Weight sum = 0;
    graph_.for_each_arc(v, [&](Vertex, Weight weight) { sum += multiple(weight); });
    return sum;
}

// k is at most the least degree. It is at least 1, and at least 2 if all degrees are even, for then
// so is every cut.
Weight HeavyLayer::evident_connectivity(Context& context) {
    unit_ = parallel_min(context, graph_.weights.size(), max_total_weight, [&](Offset arc) {
        return is_heavy(graph_.weights[arc]) ? graph_.weights[arc] : max_total_weight;
    });
    bool has_odd = false;
    const Weight least = parallel_min(context, graph_.n(), max_total_weight, [&](Vertex v) {
        const Weight degree = heavy_degree(v);
        if (degree % 2 && !load(has_odd)) store(has_odd, true);
        return degree > 0 ? degree : max_total_weight;
    });
    return least == 1 || (least == 2 && !has_odd) ? least : 0;
}

Graph HeavyLayer::joined_components(Context& context) const {
    const Vertex n = graph_.n();
    UnionFind components(context, n);
    const auto length = tabulate<Vertex>(context, n, [&](Vertex v) {
        Vertex count = 0;
        graph_.for_each_arc(v, [&](Vertex u, Weight weight) {
            count += is_heavy(weight);
            if (is_heavy(weight) && u < v) components.unite(u, v);
        });
        return count;
    });
    // The roots come first, and their rows together are that of vertex 0.
    const auto is_root = [&](Vertex v) { return components.parent(v) == v; };
    Array<Vertex> order = parallel_filter(context, n, is_root);
    const Offset roots = order.size();
    const auto others = parallel_filter(context, n, [&](Vertex v) { return !is_root(v); });
    auto name = Array<Vertex>::zeros(n);
    order.resize(n);
    parallel_for(context, others.size(),
                 [&](Vertex i) { order[roots + i] = others[i], name[others[i]] = 1 + i; });
    const auto start = prefix_sums<Offset>(context, n, [&](Vertex i) { return length[order[i]]; });

    Graph result{tabulate<Offset>(context, others.size() + 2,
                                  [&](Offset v) { return v > 0 ? start[roots + v - 1] : 0; }),
                 Array<Vertex>(start.back()), Array<Weight>(start.back())};
    parallel_for(context, n, [&](Vertex i) {
        Offset arc = start[i];
        graph_.for_each_arc(order[i], [&](Vertex u, Weight weight) {
            if (is_heavy(weight))
                result.targets[arc] = name[u], result.weights[arc++] = multiple(weight);
        });
    });
    return result;
}

Graph HeavyLayer::remainder(Context& context, Weight connectivity) {
    // No vertex may fall below bound - a * k, or the cactus of L would lack the cuts that matter.
    const Weight bound = kernel_.bound();
    const Weight layer = parallel_min(context, graph_.n(), max_total_weight, [&](Vertex v) {
        const Weight more = heavy_degree(v) - connectivity, wanted = unit_ - light_;
        return more > 0 ? std::min(wanted, (kernel_.degree(v) - bound) / more) : wanted;
    });
    taken_off_ = layer * connectivity;
    if (taken_off_ < (bound + 1) / 2) return {};

    const auto copy = [&](const auto& items) {
        using Item = std::decay_t<decltype(items[0])>;
        return tabulate<Item>(context, items.size(), [&](Offset i) { return items[i]; });
    };
    const auto weight_left = [&](Offset arc) {
        return graph_.weights[arc] - layer * multiple(graph_.weights[arc]);
    };
    const Offset arcs = graph_.targets.size();
    const bool weighted = parallel_min(context, arcs, max_total_weight,
                                       [&](Offset a) { return -weight_left(a); }) < -1;
    return {copy(graph_.offsets), copy(graph_.targets),
            tabulate<Weight>(context, weighted ? arcs : 0, weight_left)};
}

// For each node, a class such that no cut of L up to bound - a * k separates two vertices of one
// class, but for the cuts around single vertices. Empty if the cactus cannot tell.
Array<Vertex> HeavyLayer::classes_of(Context& context, const Cactus& cactus) {
    const auto blocks =
        occurrences(context, cactus.nodes, {&cactus.tree_edges, &cactus.cycle_nodes});
    if (cactus.lambda < kernel_.bound() - taken_off_) {
        // The cut around an outermost node is light in L, and so may be in the graph.
        const Vertex outer = std::min_element(blocks.begin(), blocks.end()) - blocks.begin();
        kernel_.tighten_upper_bound(parallel_sum<Weight>(context, graph_.n(), [&](Vertex v) {
            Weight leaving = 0;
            if (cactus.node_of[v] == outer)
                graph_.for_each_arc(v, [&](Vertex u, Weight weight) {
                    leaving += cactus.node_of[u] != outer ? weight : 0;
                });
            return leaving;
        }));
    }
    if (cactus.lambda < kernel_.bound() - taken_off_) return {};
    if (cactus.lambda > kernel_.bound() - taken_off_) return Array<Vertex>::zeros(cactus.nodes);

    const auto vertices = occurrences(context, cactus.nodes, {&cactus.node_of});
    auto class_of = tabulate<Vertex>(context, cactus.nodes, [](Vertex x) { return x; });
    parallel_for(context, cactus.tree_edges.size(), [&](Offset end) {
        const Vertex x = cactus.tree_edges[end];
        if (blocks[x] == 1 && vertices[x] == 1) class_of[x] = cactus.tree_edges[end ^ 1];
    });
    return class_of;
}

void HeavyLayer::mark(Context& context, const Cactus& of_remainder) {
    const Array<Vertex> class_of = classes_of(context, of_remainder);
    if (class_of.empty()) return;
    const auto label = gather(context, class_of, of_remainder.node_of);
    UnionFind& marks = kernel_.marks(context);
    const auto partner = tabulate<Vertex>(context, graph_.n(), [&](Vertex v) {
        Vertex found = no_vertex;
        graph_.for_each_arc(v, [&](Vertex u, Weight weight) {
            if (!is_heavy(weight) || label[u] != label[v]) return;
            found = u;
            if (u < v) marks.unite(u, v);
        });
        return found;
    });
    const auto leaves = parallel_filter(context, graph_.n(), [&](Vertex v) {
        return partner[v] != no_vertex && kernel_.degree(v) == kernel_.bound();
    });
    kernel_.remove_leaves(context, leaves, [&](Offset i) { return partner[leaves[i]]; });
}

}  // namespace mincut
