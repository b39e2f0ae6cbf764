#include "cactus/build.hpp"

#include "cactus/numbering.hpp"
#include "graph/groups.hpp"
#include "graph/sample.hpp"
#include "support/parallel.hpp"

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

// Renumbers the nodes in preorder, and returns the size of each one's subtree.
Array<Vertex> number_in_preorder(Context& context, CutTree& tree, Vertex root,
                                 Array<Vertex> children) {
    const Vertex nodes = tree.nodes();
    Array<Vertex> size(nodes, 1), place(nodes), upward;
    for (Vertex leaf = 0; leaf < nodes; ++leaf) {
        context.check_step(leaf);
        for (Vertex x = leaf; x != root && children[x] == 0; x = tree.parent[x]) {
            children[x] = no_vertex;
            --children[tree.parent[x]];
            place[x] = size[tree.parent[x]];
            size[tree.parent[x]] += size[x];
            upward.push_back(x);
        }
    }
    place[root] = 0;
    while (!upward.empty()) {
        const Vertex x = upward.pop_back();
        place[x] += place[tree.parent[x]];
    }
    Array<Vertex> parent(nodes), placed_size(nodes);
    parallel_for(context, nodes, [&](Vertex x) {
        parent[place[x]] = x == root ? no_vertex : place[tree.parent[x]];
        placed_size[place[x]] = size[x];
    });
    parallel_for(context, tree.node_of.size(),
                 [&](Vertex v) { tree.node_of[v] = place[tree.node_of[v]]; });
    tree.parent = std::move(parent);
    return placed_size;
}

Array<std::uint8_t> find_empty(Context& context, const CutTree& tree) {
    Array<std::uint8_t> empty(tree.nodes(), 1);
    parallel_for(context, tree.node_of.size(), [&](Vertex v) {
        if (load(empty[tree.node_of[v]])) store(empty[tree.node_of[v]], 0);
    });
    return empty;
}

// A tree in preorder, so that a triangle's children are first(x) and second(x).
class Triangles {
public:
    Triangles(Context& context, const Graph& graph, const CutTree& tree, Array<Vertex> size,
              Weight lambda)
        : tree_(tree), size_(std::move(size)), half_(lambda / 2), is_(find_empty(context, tree)) {
        parallel_for(context, tree.nodes(), [&](Vertex x) {
            is_[x] = is_[x] && second(x) + size_[second(x)] == x + size_[x];
        });
        weigh_contacts(context, graph);
    }

    bool is(Vertex x) const { return is_[x]; }

    // Whether x is a triangle of the same cycle as its parent.
    bool continues(Vertex x) const {
        return is_[x] && is_[tree_.parent[x]] && (contact_[x] == 0 || contact_[x] == half_);
    }

    // Appends the corners, in ring order, of the cycle whose highest triangle is `top`.
    void trace(Vertex top, Array<Vertex>& ring) {
        ring.push_back(is_[tree_.parent[top]] ? top : tree_.parent[top]);
        stack_.push_back({second(top), false});
        stack_.push_back({first(top), true});
        while (!stack_.empty()) {
            const auto [x, before_sibling] = stack_.pop_back();
            if (!continues(x)) {
                ring.push_back(x);
                continue;
            }
            const bool first_is_later = (contact_[x] > 0) == before_sibling;
            stack_.push_back({first_is_later ? first(x) : second(x), false});
            stack_.push_back({first_is_later ? second(x) : first(x), true});
        }
    }

private:
    Vertex first(Vertex x) const { return x + 1; }
    Vertex second(Vertex x) const { return x + 1 + size_[x + 1]; }

    // Visits each edge at the lowest common ancestor of its ends, by Tarjan's offline method.
    void weigh_contacts(Context& context, const Graph& graph) {
        const Vertex nodes = tree_.nodes();
        contact_ = Array<Weight>::zeros(nodes);
        const Groups members = group_by(context, tree_.node_of, nodes, 0);
        auto open = tabulate<Vertex>(context, nodes, [](Vertex x) { return x; });
        auto lowest_open_ancestor = [&](Vertex x) {
            while (open[x] != x) x = open[x] = open[open[x]];
            return x;
        };
        auto credit = [&](Vertex child, Vertex end, Weight weight) {
            if (is_[child] && end < second(child)) contact_[child] += weight;
        };
        Vertex needed_until = 0;
        for (Vertex x = 1, steps = 0; x < nodes; ++x) {
            for (Vertex done = x - 1; done != tree_.parent[x]; done = tree_.parent[done])
                open[done] = tree_.parent[done];
            if (is_[x] && (is_[first(x)] || is_[second(x)]))
                needed_until = std::max(needed_until, x + size_[x]);
            if (x >= needed_until) continue;
            for (Vertex v : members[x]) {
                context.check_step(steps++);
                graph.for_each_arc(v, [&](Vertex u, Weight weight) {
                    const Vertex y = tree_.node_of[u];
                    if (y >= x) return;
                    const Vertex meeting = lowest_open_ancestor(y);
                    if (!is_[meeting]) return;
                    credit(first(meeting), y, weight);
                    credit(second(meeting), x, weight);
                });
            }
        }
    }

    struct Pending {
        Vertex node;
        bool before_sibling;
    };
    const CutTree& tree_;
    const Array<Vertex> size_;
    const Weight half_;
    Array<std::uint8_t> is_;
    // For a triangle below a triangle: the weight between its first child and its sibling.
    Array<Weight> contact_;
    Array<Pending> stack_;
};

// The number of children of each node, or nothing if there is no triangle.
Array<Vertex> count_children_if_triangles(Context& context, const CutTree& tree) {
    const auto empty = find_empty(context, tree);
    if (std::find(empty.begin(), empty.end(), 1) == empty.end()) return {};
    auto children = Array<Vertex>::zeros(tree.nodes());
    for (Vertex x : tree.parent)
        if (x != no_vertex) ++children[x];
    for (Vertex x = 0; x < tree.nodes(); ++x)
        if (empty[x] && children[x] == 2) return children;
    return {};
}

}  // namespace

Cactus build_cactus(Context& context, const Graph& graph, CutTree tree, Weight lambda) {
    Cactus cactus;
    cactus.lambda = lambda;
    cactus.nodes = tree.nodes();
    const Vertex root = reroot(graph, tree);
    Array<Vertex> children;
    if (lambda % 2 == 0) children = count_children_if_triangles(context, tree);
    if (children.empty()) {
        cactus.tree_edges = Array<Vertex>(Offset{2} * (cactus.nodes - 1));
        parallel_for(context, cactus.nodes - 1, [&](Offset edge) {
            const auto x = static_cast<Vertex>(edge + (edge >= root));
            cactus.tree_edges[2 * edge] = x, cactus.tree_edges[2 * edge + 1] = tree.parent[x];
        });
    } else {
        auto size = number_in_preorder(context, tree, root, std::move(children));
        Triangles triangles(context, graph, tree, std::move(size), lambda);
        for (Vertex x = 1; x < cactus.nodes; ++x) {
            context.check_step(x);
            if (triangles.is(x)) {
                if (triangles.continues(x)) continue;
                triangles.trace(x, cactus.cycle_nodes);
                cactus.cycle_start.push_back(cactus.cycle_nodes.size());
            } else if (!triangles.is(tree.parent[x])) {
                cactus.tree_edges.push_back(x);
                cactus.tree_edges.push_back(tree.parent[x]);
            }
        }
    }
    cactus.node_of = std::move(tree.node_of);
    number_canonically(context, cactus);
    return cactus;
}

}  // namespace mincut
