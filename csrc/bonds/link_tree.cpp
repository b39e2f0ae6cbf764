#include "bonds/link_tree.hpp"

#include "graph/contract.hpp"
#include "support/parallel.hpp"

namespace mincut::bonds {
namespace {

bool rows_ascend(Context& context, const Graph& graph) {
    return 0 == parallel_sum<Vertex>(context, graph.n(), [&](Vertex v) {
               return !std::is_sorted(graph.neighbors(v).begin(), graph.neighbors(v).end());
           });
}

}  // namespace

LinkTree::LinkTree(Context& context, const Graph& graph, const Partition& classes) {
    const bool is_kernel = classes.count == graph.n() && rows_ascend(context, graph);
    const Graph contracted = is_kernel ? Graph{} : contract_sorted(context, graph, classes);
    const Graph& kernel = is_kernel ? graph : contracted;
    if (kernel.m() >= max_vertices)
        throw InputError("2^31 or more edges lie in cuts of that weight, which is too many");
    tail = Array<Vertex>(kernel.m() + 1);
    head = Array<Vertex>(kernel.m() + 1);
    weight = Array<Weight>(kernel.m() + 1);
    const Array<Vertex> number = grow_tree(context, kernel);
    add_links(context, kernel, number);
    node_of = gather(context, number, classes.class_of);
}

// Sets the tree links, and returns the node of each class.
Array<Vertex> LinkTree::grow_tree(Context& context, const Graph& kernel) {
    Array<Vertex> number(kernel.n(), no_vertex);
    subtree_end_ = Array<Vertex>(kernel.n());
    struct Visit {
        Vertex node;
        Offset next, end;
    };
    Array<Visit> path;
    Vertex count = 0;
    const auto enter = [&](Vertex v, Vertex parent, Weight link_weight) {
        context.check_step(count);
        const Vertex node = number[v] = count++;
        tail[node] = parent, head[node] = node, weight[node] = link_weight;
        for (Vertex u : kernel.neighbors(v)) __builtin_prefetch(&kernel.offsets[u]);
        path.push_back({node, kernel.offsets[v], kernel.offsets[v + 1]});
    };
    for (enter(0, 0, 0); !path.empty();) {
        Visit& top = path.back();
        while (top.next < top.end && number[kernel.targets[top.next]] != no_vertex) ++top.next;
        if (top.next < top.end)
            enter(kernel.targets[top.next], top.node, kernel.weight(top.next));
        else
            subtree_end_[path.pop_back().node] = count;
    }
    return number;
}

void LinkTree::add_links(Context& context, const Graph& kernel, const Array<Vertex>& number) {
    const auto for_each_back_link = [&](Vertex v, auto visit) {
        kernel.for_each_arc(v, [&](Vertex u, Weight link_weight) {
            if (number[u] > number[v] && parent(number[u]) != number[v])
                visit(number[u], link_weight);
        });
    };
    auto count = Array<Link>::zeros(nodes());
    parallel_for(context, nodes(), [&](Vertex v) {
        for_each_back_link(v, [&](Vertex, Weight) { ++count[number[v]]; });
    });
    back_start_ = prefix_sums<Link>(context, nodes(), [&](Vertex node) { return count[node]; });
    parallel_chunks(context, nodes(), [&](Vertex begin, Vertex end, int) {
        std::vector<std::pair<Vertex, Weight>> row;
        for (Vertex v = begin; v < end; ++v) {
            row.clear();
            for_each_back_link(v, [&](Vertex lower, Weight w) { row.emplace_back(lower, w); });
            std::sort(row.begin(), row.end());
            Link link = nodes() + back_start_[number[v]];
            for (const auto& [lower, link_weight] : row) {
                tail[link] = lower, head[link] = number[v], weight[link] = link_weight;
                ++link;
            }
        }
    });
}

Link LinkTree::link_of(const CutEdge& edge) const {
    const auto [upper, lower] = std::minmax(node_of[edge.u], node_of[edge.v]);
    if (parent(lower) == upper) return lower;
    const Vertex* const tails = tail.data() + nodes();
    return std::lower_bound(tails + back_start_[upper], tails + back_start_[upper + 1], lower) -
           tail.data();
}

Measure::Measure(Context& context, const LinkTree& tree, const Array<Weight>* values)
    : below_(Array<Weight>::zeros(Offset{tree.nodes()} + 1)) {
    for (Vertex v = 0; v < tree.n(); ++v) {
        context.check_step(v);
        below_[tree.node_of[v]] += values ? (*values)[v] : 1;
    }
    for (Vertex node = tree.nodes() - 1; node > 0; --node)
        below_[tree.parent(node)] += below_[node];
}

}  // namespace mincut::bonds
