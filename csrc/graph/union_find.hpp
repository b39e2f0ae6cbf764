// A lock-free union-find (after Anderson and Woll), safe for any mix of concurrent calls.
//
// Invariant: parent[v] <= v, so a class's root is its least member and no cycle can form.
// Cost: O(log n) amortised a call, by path halving.
#pragma once

#include "graph/graph.hpp"
#include "support/parallel.hpp"

namespace mincut {

class UnionFind {
public:
    UnionFind() = default;
    UnionFind(Context& context, Vertex n)
        : parent_(tabulate<Vertex>(context, n, [](Vertex v) { return v; })) {}

    // Needs parent[v] <= v.
    explicit UnionFind(Array<Vertex> parent) : parent_(std::move(parent)) {}

    Vertex size() const { return static_cast<Vertex>(parent_.size()); }

    Vertex find(Vertex v) {
        for (;;) {
            const Vertex parent = load(parent_[v]), above = load(parent_[parent]);
            if (parent == above) return parent;
            store(parent_[v], above);
            v = above;
        }
    }

    // Members of v's class that are often its root, found without a branch.
    Vertex parent(Vertex v) const { return load(parent_[v]); }
    Vertex ancestor(Vertex v) const { return parent(parent(parent(v))); }

    // Returns whether the two were in different classes.
    bool unite(Vertex u, Vertex v) { return link(u, v) != no_vertex; }

    // The same, but returns the vertex that is no longer a root, or no_vertex.
    Vertex link(Vertex u, Vertex v) {
        for (;;) {
            u = find(u), v = find(v);
            if (u == v) return no_vertex;
            if (u < v) std::swap(u, v);
            if (compare_and_swap(parent_[u], u, v)) return u;
        }
    }

    // The rest must not run beside unite().
    Vertex count_classes(Context& context) const {
        return parallel_sum<Vertex>(context, size(), [&](Vertex v) { return parent_[v] == v; });
    }

    Partition classes(Context& context) {
        Partition result{Array<Vertex>(size()), 0};
        Array<Vertex>& class_of = result.class_of;
        result.count = parallel_scan<Vertex>(
            context, size(), [&](Vertex v) { return parent_[v] == v; }, [](Vertex) {},
            [&](Vertex v, Vertex roots_before) { class_of[v] = roots_before; });
        parallel_for(context, size(), [&](Vertex v) {
            if (const Vertex root = find(v); root != v) class_of[v] = class_of[root];
        });
        return result;
    }

private:
    Array<Vertex> parent_;
};

// The classes of equal label(v), for v below n. Each label is below `labels`.
template <class Label>
Partition partition_by(Context& context, Vertex n, Vertex labels, Label label) {
    auto least = filled(context, labels, no_vertex);
    parallel_for(context, n, [&](Vertex v) { lower_to(least[label(v)], v); });
    least = tabulate<Vertex>(context, n, [&](Vertex v) { return least[label(v)]; });
    return UnionFind(std::move(least)).classes(context);
}

}  // namespace mincut
