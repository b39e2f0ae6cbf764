#include "stream/certify.hpp"

#include <mutex>

#include "graph/groups.hpp"
#include "graph/union_find.hpp"
#include "stream/bits.hpp"

namespace mincut {
namespace {

// Numbers the values from 0, in place, and returns what each number stands for.
Array<Vertex> renumber(Context& context, Array<Vertex>& values, Vertex limit) {
    Bits present(limit);
    parallel_chunks(context, values.size(), [&](std::size_t begin, std::size_t end, int) {
        present.add_all(&values[begin], end - begin);
    });
    present.count(context, limit);
    parallel_for(context, values.size(),
                 [&](std::size_t i) { values[i] = present.rank(values[i]); });
    return present.members<Vertex>(context);
}

// Weights are rounded down to multiples of 2^shift, which is safe, and lets the queue be buckets.
int coarseness(Context& context, const Graph& graph, Weight bound) {
    int shift = 0;
    if (graph.weighted()) {
        const auto capped = [&](Offset a) { return std::min(graph.weights[a], bound + 1); };
        const Weight mean =
            parallel_sum<Weight>(context, graph.weights.size(), capped) / graph.weights.size();
        while (mean >> shift >= 64) ++shift;
    }
    while (bound >> shift >= 1 << 18) ++shift;
    return shift;
}

// The classes that the scan has not taken, in doubly linked lists by how heavily they are attached.
class Waiting {
public:
    Waiting(Vertex count, Vertex cap) : items_(count), heads_(cap + 1, no_vertex) {
        for (Vertex c = 0; c < count; ++c) items_[c].key = 0;
    }
    static constexpr Vertex taken = no_vertex;

    Vertex key(Vertex c) const { return items_[c].key; }
    const void* address(Vertex c) const { return &items_[c]; }
    void raise(Vertex c, Vertex key) {
        unlink(c);
        items_[c] = {key, no_vertex, heads_[key]};
        if (heads_[key] != no_vertex) items_[heads_[key]].before = c;
        heads_[key] = c;
        top_ = std::max(top_, key);
    }
    // no_vertex once all are taken.
    Vertex take() {
        while (top_ > 0 && heads_[top_] == no_vertex) --top_;
        if (top_ == 0) {
            while (fresh_ < items_.size() && items_[fresh_].key == taken) ++fresh_;
            if (fresh_ == items_.size()) return no_vertex;
        }
        const Vertex c = top_ > 0 ? heads_[top_] : fresh_;
        unlink(c);
        items_[c].key = taken;
        return c;
    }

private:
    struct Item {
        Vertex key, before, after;
    };
    void unlink(Vertex c) {
        const Item item = items_[c];
        if (item.key == 0) return;
        (item.before == no_vertex ? heads_[item.key] : items_[item.before].after) = item.after;
        if (item.after != no_vertex) items_[item.after].before = item.before;
    }

    Array<Item> items_;
    Array<Vertex> heads_;
    Vertex top_ = 0, fresh_ = 0;
};

UnionFind scan(Context& context, const Graph& graph, const Array<Vertex>& class_of, Vertex count,
               Weight bound) {
    const int shift = coarseness(context, graph, bound);
    const auto cap = static_cast<Vertex>((bound >> shift) + 1);
    const Groups members = group_by(context, class_of, count);
    UnionFind sets(context, count);
    Waiting waiting(count, cap);
    std::uint64_t steps = 0;
    for (Vertex c; (c = waiting.take()) != no_vertex;)
        for (const Vertex u : members[c]) {
            context.check_step(steps++);
            const Offset end = graph.offsets[u + 1];
            for (Offset first = graph.offsets[u]; first < end; first += 32) {
                const Offset last = std::min(end, first + 32);
                for (Offset a = first; a < last; ++a)
                    __builtin_prefetch(waiting.address(class_of[graph.targets[a]]));
                for (Offset a = first; a < last; ++a) {
                    const Vertex other = class_of[graph.targets[a]], before = waiting.key(other);
                    if (before == Waiting::taken) continue;
                    const Vertex after = std::min<Weight>(before + (graph.weight(a) >> shift), cap);
                    if (after == cap) sets.unite(c, other);
                    if (after != before) waiting.raise(other, after);
                }
            }
        }
    return sets;
}

}  // namespace

void certify(Context& context, Edges edges, Duplicates duplicates, Weight bound, Vertex least_size,
             Classes& classes, Edges& kept) {
    if (edges.size() == 0) return;
    const Array<Vertex> vertices = renumber(context, edges.ends, classes.n());
    const auto n = static_cast<Vertex>(vertices.size());
    Removed removed;
    const Graph graph = graph_from_edges(context, n, std::move(edges.ends),
                                         std::move(edges.weights), duplicates, removed);

    auto class_of = tabulate<Vertex>(context, n, [&](Vertex v) { return classes.of(vertices[v]); });
    const Array<Vertex> names = renumber(context, class_of, classes.n());
    UnionFind sets = scan(context, graph, class_of, static_cast<Vertex>(names.size()), bound);
    // What holds a settled vertex is no new class, and counts as large enough.
    auto size = Array<Offset>::zeros(names.size());
    for (Vertex c = 0; c < names.size(); ++c)
        size[sets.find(c)] += classes.is_settled(names[c]) ? least_size : 1;
    const auto root = tabulate<Vertex>(context, names.size(), [&](Vertex c) {
        return size[sets.find(c)] < least_size ? c : sets.find(c);
    });
    parallel_for(context, names.size(), [&](Vertex c) {
        if (root[c] != c) classes.merge(names[c], names[root[c]]);
    });
    parallel_for(context, n, [&](Vertex v) { class_of[v] = root[class_of[v]]; });

    std::mutex appending;
    PerWorker<Edges> found(context);
    parallel_chunks(context, n, [&](Vertex begin, Vertex end, int worker) {
        Edges& mine = found[worker];
        mine.truncate(0);
        for (Vertex u = begin; u < end; ++u)
            graph.for_each_arc(u, [&](Vertex v, Weight weight) {
                if (v < u && class_of[u] != class_of[v])
                    mine.push_back(vertices[u], vertices[v], weight, graph.weighted());
            });
        const std::lock_guard lock(appending);
        kept.append(mine);
    });
}

}  // namespace mincut
