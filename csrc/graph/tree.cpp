#include "graph/tree.hpp"

#include <cstring>

namespace mincut {
namespace {

// A vertex's neighbours that are left. A leaf knows its parent from this, without any list.
struct Remaining {
    Vertex count, xor_sum;

    void add(Vertex v) { ++count, xor_sum ^= v; }
};

struct Range {
    Vertex begin, end;

    bool holds(Vertex v) const { return v - begin < end - begin; }
};

// Peels off the leaves among vertex(0), ..., vertex(count - 1), and those that this leaves, as long
// as their parents are in the range. Lists their edges, with one entry to spare, and counts them.
template <class VertexAt>
Offset peel_leaves(Context& context, Remaining* at, Range range, Offset count, VertexAt vertex,
                   TreeEdge* edges) {
    // A queue needs no branch and lets the loads overlap. It is refilled from a window of vertices
    // whose data fits the first-level cache.
    constexpr Offset window = 1024;
    const auto is_leaf = [=](Vertex v) { return (at[v].count == 1) & range.holds(at[v].xor_sum); };
    Offset head = 0, tail = 0;
    for (Offset begin = 0; begin < count; begin += window) {
        for (Offset i = begin; i < std::min(count, begin + window); ++i)
            edges[tail].child = vertex(i), tail += is_leaf(vertex(i));
        for (; head < tail; ++head) {
            context.check_step(head);
            if (const Offset later = head + prefetch_distance; later < tail)
                __builtin_prefetch(&at[at[edges[later].child].xor_sum]);
            const Vertex leaf = edges[head].child, parent = edges[head].parent = at[leaf].xor_sum;
            at[leaf].count = 0;
            --at[parent].count, at[parent].xor_sum ^= leaf;
            edges[tail].child = parent, tail += is_leaf(parent);
        }
    }
    return tail;
}

}  // namespace

RootedTree::RootedTree(Context& context, Array<TreeEdge> edges, Vertex root) : root_(root) {
    const Offset n = edges.size(), ranges = team_size(context, n);
    const auto range_of = [&](Offset r) {
        return Range{Vertex(n * r / ranges), Vertex(n * (r + 1) / ranges)};
    };
    Array<Remaining> at(n);
    std::vector<Array<TreeEdge>> outside(ranges);
    parallel_tasks(context, ranges, [&](Offset r, int) {
        const Range range = range_of(r);
        std::fill(&at[range.begin], at.data() + range.end, Remaining{0, 0});
        for (Vertex i = range.begin; i < range.end; context.check_step(i++)) {
            if (const Offset later = Offset{i} + prefetch_distance;
                later < range.end && later != root)
                __builtin_prefetch(&at[edges[later].parent]);
            if (i == root) continue;
            const auto [u, v] = edges[i];
            if (range.holds(u) && range.holds(v))
                at[u].add(v), at[v].add(u);
            else
                outside[r].push_back({u, v});
        }
    });
    parallel_tasks(context, ranges, [&](Offset r, int) {
        const Range range = range_of(r);
        for (const Array<TreeEdge>& list : outside)
            for (const auto [u, v] : list) {
                if (range.holds(u)) at[u].add(v);
                if (range.holds(v)) at[v].add(u);
            }
    });
    outside.clear();
    at[root].count += 2;  // so that it is never a leaf

    start_ = Array<Offset>(ranges + 2, 0);
    parallel_tasks(context, ranges, [&](Offset r, int) {
        const Range range = range_of(r);
        start_[r + 1] = peel_leaves(
            context, at.data(), range, range.end - range.begin,
            [range](Offset i) { return Vertex(range.begin + i); }, &edges[range.begin]);
    });
    for (Offset r = 1; r < ranges; ++r) {
        std::memmove(&edges[start_[r]], &edges[range_of(r).begin],
                     start_[r + 1] * sizeof(TreeEdge));
        start_[r + 1] += start_[r];
    }
    start_.back() = n - 1;
    if (ranges > 1) {
        const auto rest = parallel_filter(context, n, [&](Vertex v) { return at[v].count > 0; });
        peel_leaves(
            context, at.data(), {0, Vertex(n)}, rest.size(), [&](Offset i) { return rest[i]; },
            &edges[start_[ranges]]);
    }
    edges_ = std::move(edges);
    edges_.resize(n - 1);
}

Preorder::Preorder(Context& context, const RootedTree& tree)
    : rank(tree.n()), size(filled<Vertex>(context, tree.n(), 1)) {
    tree.upwards(context, [&](Vertex child, Vertex parent) {
        rank[child] = size[parent];
        size[parent] += size[child];
    });
    rank[tree.root()] = 0;
    tree.downwards(context, [&](Vertex child, Vertex parent) { rank[child] += rank[parent]; });
}

}  // namespace mincut
