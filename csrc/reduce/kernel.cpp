#include "reduce/kernel.hpp"

#include "graph/contract.hpp"

namespace mincut {
namespace {

// Each cut between the neighbours of a path vertex has a twin, with that vertex on its other side.
// The vertex becomes a leaf at a fork on any one of these cuts; the greater node's own cut is one,
// as that node is no ancestor of the other. If the neighbours share a node, that is the fork.
void reinsert_paths(Context& context, const Array<Kernel::PathVertex>& paths, CutTree& tree) {
    Array<Vertex>& node_of = tree.node_of;
    const auto follows = [&](Offset i) { return i > 0 && paths[i].other == paths[i - 1].vertex; };
    const auto has_new_fork = tabulate<bool>(context, paths.size(), [&](Offset i) {
        return follows(i) | (node_of[paths[i].onto] != node_of[paths[i].other]);
    });
    Vertex first = 0;
    parallel_scan<Offset>(
        context, paths.size(), [&](Offset i) { return 1 + has_new_fork[i]; },
        [&](Offset count) { first = tree.add_nodes(checked_node(count)); },
        [&](Offset i, Offset before) {
            const auto [vertex, onto, other] = paths[i];
            const auto start = static_cast<Vertex>(first + before);
            const Vertex fork = has_new_fork[i] ? start : node_of[onto];
            const Vertex leaf = node_of[vertex] = start + has_new_fork[i];
            // The next fork of the path lies above this leaf.
            tree.parent[leaf] = i + 1 < paths.size() && follows(i + 1) ? leaf + 1 : fork;
            if (follows(i))
                tree.parent[fork] = has_new_fork[i - 1] ? fork - 2 : node_of[onto];
            else if (has_new_fork[i])
                tree.parent[fork] =
                    exchange(tree.parent[std::max(node_of[onto], node_of[other])], fork);
        });
}

}  // namespace

Kernel::Kernel(Context& context, const Graph& input, Weight bound, Bound kind)
    : input_(input), kind_(kind), bound_(bound) {
    measure_degrees(context);
}

void Kernel::measure_degrees(Context& context) {
    const Graph& g = graph();
    degree_ =
        tabulate<Weight>(context, g.weighted() ? g.n() : 0, [&](Vertex v) { return g.degree(v); });
    struct Extremes {
        Weight least, most, sum;
        Vertex hub;
    };
    const Extremes found = parallel_reduce(
        context, g.n(), Extremes{max_total_weight, -1, 0, 0},
        [&](Vertex v) { return Extremes{degree(v), degree(v), degree(v), v}; },
        [](Extremes a, Extremes b) {
            return Extremes{std::min(a.least, b.least), std::max(a.most, b.most), a.sum + b.sum,
                            b.most > a.most ? b.hub : a.hub};
        });
    volume_ = found.sum, hub_ = found.hub;
    if (g.n() > 1) tighten_upper_bound(found.least);
}

UnionFind& Kernel::marks(Context& context) {
    if (marks_.size() == 0) marks_ = UnionFind(context, graph().n());
    return marks_;
}

void Kernel::remove_path_vertices(Context& context, Array<PathVertex> vertices) {
    if (vertices.empty()) return;
    UnionFind& sets = marks(context);
    parallel_for(context, vertices.size(),
                 [&](Offset i) { sets.unite(vertices[i].vertex, vertices[i].onto); });
    next_level_.path_vertices = std::move(vertices);
    rely_on(bound_);
}

Vertex Kernel::remaining(Context& context) const {
    return marks_.size() == 0 ? graph().n() : marks_.count_classes(context);
}

void Kernel::contract(Context& context) {
    Partition partition = marks(context).classes(context);
    marks_ = {};
    contracted_ = mincut::contract(context, graph(), partition);
    next_level_.class_of = std::move(partition.class_of);
    levels_.push_back(std::exchange(next_level_, {}));
    measure_degrees(context);
}

void Kernel::drop_marks() {
    marks_ = {};
    next_level_ = {};
}

CutTree Kernel::reinsert(Context& context, CutTree tree) const {
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
        Array<Vertex>& node_of = tree.node_of;
        node_of = gather(context, node_of, level->class_of);

        const Array<Leaf>& leaves = level->leaves;
        Vertex first = 0;
        parallel_scan<Vertex>(
            context, leaves.size(), [&](Offset i) { return leaves[i].weight == bound_; },
            [&](Vertex count) { first = tree.add_nodes(count); },
            [&](Offset i, Vertex before) {
                if (leaves[i].weight != bound_) return;
                Vertex& node = node_of[leaves[i].vertex];
                tree.parent[first + before] = std::exchange(node, first + before);
            });
        reinsert_paths(context, level->path_vertices, tree);
    }
    return tree;
}

}  // namespace mincut
