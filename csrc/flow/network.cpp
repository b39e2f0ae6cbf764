#include "flow/network.hpp"

#include "support/parallel.hpp"

namespace mincut {

Network::Network(Context& context, const Graph& graph) : context_(context) {
    const Vertex n = graph.n();
    if (graph.targets.size() > std::numeric_limits<Index>::max())
        throw InputError("2^31 or more edges are left after all reductions, which is too many");
    nodes_ = tabulate<Node>(context, Offset{n} + 1, [&](Vertex v) {
        return Node{0, static_cast<Index>(graph.offsets[v]), 0};
    });
    arcs_ = Array<Arc>(graph.targets.size());
    auto next = tabulate<Index>(context, n, [&](Vertex v) { return nodes_[v].first; });
    for (Vertex u = 0; u < n; ++u) {
        context.check_step(u);
        graph.for_each_arc(u, [&](Vertex v, Weight weight) {
            if (v < u) return;
            const Index forth = next[u]++, back = next[v]++;
            arcs_[forth] = {v, back, weight};
            arcs_[back] = {u, forth, weight};
        });
    }
}

void Network::begin_search() {
    if (++search_ != 0) return;
    for (Node& node : nodes_) node.seen = 0;
    search_ = 1;
}

// Breadth-first, against the flow, until the excess found could add up to `wanted`.
Weight Network::search(Vertex target, Weight wanted) {
    begin_search();
    nodes_[target].seen = search_;
    queue_.clear();
    queue_.push_back({target, 0, 0, wanted});
    Weight found = 0;
    for (Vertex i = 0; i < queue_.size(); ++i) {
        context_.check_step(steps_++);
        const Step from = queue_[i];
        for (Index a = nodes_[from.vertex].first; a < nodes_[from.vertex + 1].first; ++a) {
            const Arc& arc = arcs_[a];
            if (arc.room <= 0) continue;
            Node& node = nodes_[arc.other];
            if (node.seen == search_) continue;
            node.seen = search_;
            __builtin_prefetch(&arcs_[node.first]);
            const Weight bottleneck = std::min(from.bottleneck, arc.room);
            queue_.push_back({arc.other, i, a, bottleneck});
            found += std::min(node.excess, bottleneck);
            if (found >= wanted) return found;
        }
    }
    return found;
}

// From the leaves of the search tree inwards. Excess that a full arc stops is at least nearer.
void Network::push_along_search() {
    for (Offset i = queue_.size() - 1; i > 0; --i) {
        const Step& step = queue_[i];
        Weight& excess = nodes_[step.vertex].excess;
        if (excess == 0) continue;
        Arc& arc = arcs_[step.arc];
        const Weight amount = std::min(excess, arc.room);
        excess -= amount, arc.room -= amount;
        nodes_[queue_[step.towards].vertex].excess += amount, arcs_[arc.reverse].room += amount;
    }
}

bool Network::gather(Vertex target, Weight need) {
    while (excess(target) < need) {
        // Looking for more than the target's own arcs can bring would search too far.
        const Weight missing = need - excess(target);
        Weight room = 0;
        for (Index a = nodes_[target].first; a < nodes_[target + 1].first && room < missing; ++a)
            room += std::max<Weight>(arcs_[a].room, 0);
        if (search(target, std::min(missing, room)) == 0) return false;
        push_along_search();
    }
    return true;
}

// Tarjan's algorithm. A vertex's rank is its place in unplaced_.
void Network::strong_components(Vertex start, Array<Vertex>& members, Array<Vertex>& ends) {
    if (rank_.empty()) rank_ = Array<Vertex>(nodes_.size());
    begin_search();
    auto enter = [&](Vertex v) {
        context_.check_step(steps_++);
        nodes_[v].seen = search_;
        rank_[v] = static_cast<Vertex>(unplaced_.size());
        unplaced_.push_back(v);
        path_.push_back({v, rank_[v], nodes_[v].first});
    };
    enter(start);
    while (!path_.empty()) {
        Frame& top = path_.back();
        if (top.arc < nodes_[top.vertex + 1].first) {
            const Arc& arc = arcs_[top.arc++];
            if (arc.room <= 0) continue;
            if (nodes_[arc.other].seen != search_)
                enter(arc.other);
            else
                top.low = std::min(top.low, rank_[arc.other]);
            continue;
        }
        const Frame done = path_.pop_back();
        if (done.low < rank_[done.vertex]) {
            path_.back().low = std::min(path_.back().low, done.low);
            continue;
        }
        while (unplaced_.size() > done.low) {
            members.push_back(unplaced_.pop_back());
            rank_[members.back()] = no_vertex;
        }
        ends.push_back(static_cast<Vertex>(members.size()));
    }
}

}  // namespace mincut
