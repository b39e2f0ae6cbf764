#include "cactus/build.hpp"

#include "cactus/numbering.hpp"
#include "graph/sample.hpp"
#include "graph/tree.hpp"
#include "support/range_minimum.hpp"

namespace mincut {
namespace {

// Edges at the root's vertices are never read, so the root should hold most of them.
Vertex reroot(const Graph& graph, CutTree& tree) {
    const Vertex root = commonest(graph.targets.size(),
                                  [&](Offset arc) { return tree.node_of[graph.targets[arc]]; });
    for (Vertex x = root, below = no_vertex; x != no_vertex;)
        below = std::exchange(x, std::exchange(tree.parent[x], below));
    return root;
}

// A cut tree whose nodes are numbered in preorder.
struct OrderedTree {
    Array<Vertex> parent, size;  // of each node's subtree
};

// Renumbers tree.node_of, and takes the rest.
OrderedTree number_in_preorder(Context& context, CutTree& tree, Vertex root) {
    const Vertex nodes = tree.nodes();
    const auto edge_above = [&](Vertex x) { return TreeEdge{x, tree.parent[x]}; };
    const Preorder order(context, {context, tabulate<TreeEdge>(context, nodes, edge_above), root});
    const Array<Vertex>& place = order.rank;
    Array<Vertex> parent(nodes), size(nodes);
    parallel_for(context, nodes, [&](Vertex x) {
        parent[place[x]] = x == root ? no_vertex : place[tree.parent[x]];
        size[place[x]] = order.size[x];
    });
    gather_in_place(context, place, tree.node_of);
    tree.parent = {};
    return {std::move(parent), std::move(size)};
}

Array<std::uint8_t> find_empty(Context& context, const Array<Vertex>& node_of, Offset nodes) {
    auto empty = filled<std::uint8_t>(context, nodes, 1);
    parallel_for(context, node_of.size(), [&](Vertex v) {
        if (load(empty[node_of[v]])) store(empty[node_of[v]], 0);
    });
    return empty;
}

// A tree in preorder, so that a triangle's children are first(x) and second(x).
class Triangles {
public:
    Triangles(Context& context, const Graph& graph, const OrderedTree& tree,
              const Array<Vertex>& node_of, Weight lambda)
        : tree_(tree),
          half_(lambda / 2),
          is_triangle_(find_empty(context, node_of, tree.size.size())) {
        parallel_for(context, tree.size.size(), [&](Vertex x) {
            is_triangle_[x] =
                is_triangle_[x] && second(x) + tree.size[second(x)] == x + tree.size[x];
        });
        weigh_sibling_edges(context, graph, node_of);
    }

    bool is(Vertex x) const { return is_triangle_[x]; }

    // Whether x is a triangle of the same cycle as its parent.
    bool continues(Vertex x) const {
        return is_triangle_[x] && is_triangle_[tree_.parent[x]] &&
               (to_sibling_[x] == 0 || to_sibling_[x] == half_);
    }

    void trace_cycles(Context& context, Cactus& cactus) const {
        const auto is_highest = [&](Vertex x) { return is(x) && !continues(x); };
        std::vector<Array<Vertex>> rings(chunk_count(context, cactus.nodes)), lengths(rings.size());
        parallel_chunks(context, cactus.nodes, [&](Vertex begin, Vertex end, int) {
            Array<Vertex> ring, length;
            Array<Pending> stack;
            for_each_kept(begin, end, is_highest, [&](Vertex top) {
                const Offset before = ring.size();
                trace(top, stack, ring);
                length.push_back(static_cast<Vertex>(ring.size() - before));
            });
            rings[begin / context.grain] = std::move(ring);
            lengths[begin / context.grain] = std::move(length);
        });
        cactus.cycle_nodes = joined(context, rings);
        const Array<Vertex> length = joined(context, lengths);
        cactus.cycle_start =
            prefix_sums<Offset>(context, length.size(), [&](Vertex c) { return length[c]; });
    }

private:
    struct Pending {
        Vertex node;
        bool before_sibling;
    };

    // Appends the corners, in ring order, of the cycle whose highest triangle is `top`.
    void trace(Vertex top, Array<Pending>& stack, Array<Vertex>& ring) const {
        ring.push_back(is_triangle_[tree_.parent[top]] ? top : tree_.parent[top]);
        stack.push_back({second(top), false});
        stack.push_back({first(top), true});
        while (!stack.empty()) {
            const auto [x, before_sibling] = stack.pop_back();
            if (!continues(x)) {
                ring.push_back(x);
                continue;
            }
            const bool first_is_later = (to_sibling_[x] > 0) == before_sibling;
            stack.push_back({first_is_later ? first(x) : second(x), false});
            stack.push_back({first_is_later ? second(x) : first(x), true});
        }
    }

    Vertex first(Vertex x) const { return x + 1; }
    Vertex second(Vertex x) const { return x + 1 + tree_.size[x + 1]; }

    // Visits each edge at the lowest common ancestor of its ends: the least parent in the range of
    // nodes between them. Only an edge within the subtree of a triangle above a triangle can count.
    void weigh_sibling_edges(Context& context, const Graph& graph, const Array<Vertex>& node_of) {
        const Offset nodes = tree_.size.size();
        auto highest = filled(context, nodes, no_vertex);  // the one of those above each node
        for (Vertex x = 1; x < nodes;) {
            const bool top = is(x) && (is(first(x)) || is(second(x)));
            if (top) std::fill_n(&highest[x], tree_.size[x], x);
            x += top ? tree_.size[x] : 1;
        }
        to_sibling_ = filled<Weight>(context, nodes, 0);
        const auto add_weight = [&](Vertex child, Vertex end, Weight weight) {
            if (is(child) && end < second(child)) fetch_add(to_sibling_[child], weight);
        };
        const RangeMinimum least_parent(context, tree_.parent);
        parallel_for(context, graph.n(), [&](Vertex v) {
            const Vertex x = node_of[v], top = highest[x];
            if (top == no_vertex) return;
            graph.for_each_arc(v, [&](Vertex u, Weight weight) {
                const Vertex y = node_of[u];
                if (y < top || y >= x) return;
                const Vertex ancestor = least_parent(y + 1, x + 1);
                if (!is(ancestor)) return;
                add_weight(first(ancestor), y, weight);
                add_weight(second(ancestor), x, weight);
            });
        });
    }

    const OrderedTree& tree_;
    const Weight half_;
    Array<std::uint8_t> is_triangle_;
    // For a triangle below a triangle: the weight between its first child and its sibling.
    Array<Weight> to_sibling_;
};

// Threads may lose each other's counts, so this errs at times, but only towards true.
bool may_have_triangle(Context& context, const CutTree& tree) {
    // For an empty node, one more than its children, counted up to three.
    auto count = find_empty(context, tree.node_of, tree.nodes());
    const auto is_low = [&](Vertex x) { return std::uint8_t(load(count[x]) - 1) < 3; };
    parallel_for(context, tree.nodes(), [&](Vertex x) {
        const Vertex above = tree.parent[x];
        if (above != no_vertex && is_low(above)) store(count[above], load(count[above]) + 1);
    });
    return parallel_sum<Vertex>(context, tree.nodes(), is_low) > 0;
}

}  // namespace

Cactus build_cactus(Context& context, const Graph& graph, CutTree tree, Weight lambda) {
    Cactus cactus;
    cactus.lambda = lambda;
    cactus.nodes = tree.nodes();
    const Vertex root = reroot(graph, tree);
    if (lambda % 2 || !may_have_triangle(context, tree)) {
        cactus.tree_edges = Array<Vertex>(Offset{2} * (cactus.nodes - 1));
        parallel_for(context, cactus.nodes - 1, [&](Offset edge) {
            const auto x = static_cast<Vertex>(edge + (edge >= root));
            cactus.tree_edges[2 * edge] = x, cactus.tree_edges[2 * edge + 1] = tree.parent[x];
        });
    } else {
        const OrderedTree order = number_in_preorder(context, tree, root);
        const Triangles triangles(context, graph, order, tree.node_of, lambda);
        triangles.trace_cycles(context, cactus);
        const auto hanging = parallel_filter(context, cactus.nodes, [&](Vertex x) {
            return x > 0 && !triangles.is(x) && !triangles.is(order.parent[x]);
        });
        cactus.tree_edges = tabulate<Vertex>(context, 2 * hanging.size(), [&](Offset end) {
            return end % 2 ? order.parent[hanging[end / 2]] : hanging[end / 2];
        });
    }
    cactus.node_of = std::move(tree.node_of);
    number_canonically(context, cactus);
    return cactus;
}

}  // namespace mincut
