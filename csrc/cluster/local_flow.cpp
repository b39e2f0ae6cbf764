#include "cluster/local_flow.hpp"

namespace mincut {

LocalFlow::LocalFlow(Context& context, const Graph& graph, const Array<Rank>& rank)
    : context_(context),
      graph_(graph),
      rank_(rank),
      first_entry_(Array<std::uint32_t>::zeros(graph.n())),
      sent_(Array<Weight>::zeros(graph.n())),
      seen_(Array<std::uint8_t>::zeros(graph.n())) {}

Weight LocalFlow::send(Vertex source, Weight enough) {
    for (Vertex v : passed_) first_entry_[v] = 0;
    first_entry_[source_] = 0;
    passed_.clear();
    entries_.resize(1);
    source_ = source;

    const Rank mine = rank_[source];
    Weight flow = 0, degree = 0;
    for (Offset a = graph_.offsets[source], end = graph_.offsets[source + 1]; a < end; ++a) {
        const Rank other = rank_[graph_.targets[a]];
        const Weight weight = graph_.weight(a);
        flow += other < mine ? weight : 0;
        degree += other != removed ? weight : 0;
        if (flow >= enough) return enough;
    }
    const Weight most = std::min(enough, degree);
    for (Weight more; flow < most && (more = search(source, most - flow)) > 0;) flow += more;
    return flow;
}

void LocalFlow::add_entry(Vertex from, Vertex to, Weight amount) {
    std::uint32_t& first = first_entry_[from];
    if (first == 0 && from != source_) passed_.push_back(from);
    if (entries_.size() > ~std::uint32_t{0}) throw std::bad_alloc();
    entries_.push_back({amount, to, first});
    first = static_cast<std::uint32_t>(entries_.size() - 1);
}

// Sends what the search tree can still carry to a step, and on to `sink`.
Weight LocalFlow::augment(Vertex step, Vertex sink, Weight most) {
    for (Vertex i = step; i > 0 && most > 0; i = queue_[i].parent)
        most = std::min(most, queue_[i].room);
    if (most == 0) return 0;
    for (Vertex i = step, to = sink;; i = queue_[i].parent) {
        const Vertex from = queue_[i].vertex;
        add_entry(from, to, most), add_entry(to, from, -most);
        if (i == 0) return most;
        queue_[i].room -= most;
        to = from;
    }
}

// Breadth-first in the residual graph. Returns what it has sent, up to `wanted`; if that is 0, it
// sends nothing and returns 1 on meeting a sink. On a result of 0, queue_ has all that it can
// reach.
Weight LocalFlow::search(Vertex start, Weight wanted) {
    const Rank mine = rank_[source_];
    Weight sent = 0;
    Offset limit = no_vertex;
    queue_.clear();
    queue_.push_back({max_total_weight, start, 0, 0});
    seen_[start] = 1;
    for (Vertex i = 0; i < std::min<Offset>(queue_.size(), limit); ++i) {
        context_.check_step(steps_++);
        if (i + 8 < queue_.size()) __builtin_prefetch(&graph_.offsets[queue_[i + 8].vertex]);
        if (i + 4 < queue_.size()) graph_.prefetch_row(queue_[i + 4].vertex);
        const Vertex from = queue_[i].vertex, branch = queue_[i].branch;
        if (queue_[branch].room == 0) continue;
        const std::uint32_t first = first_entry_[from];
        for (auto e = first; e; e = entries_[e].next) sent_[entries_[e].to] += entries_[e].amount;

        // A long row is read from ever new places, so that paths do not keep taking the
        // neighbours that are next to go.
        const Offset begin = graph_.offsets[from], count = graph_.neighbor_count(from);
        const Offset turn = count > 64 ? steps_ * 2654435761u % count : 0;
        for (Offset j = turn; j < turn + count; ++j) {
            const Offset a = begin + (j < count ? j : j - count);
            const Vertex to = graph_.targets[a];
            if (seen_[to] || rank_[to] == removed) continue;
            const Weight room = graph_.weight(a) - (first ? sent_[to] : 0);
            if (room == 0) continue;
            if (rank_[to] >= mine) {
                seen_[to] = 1;
                queue_.push_back({room, to, i, i ? branch : static_cast<Vertex>(queue_.size())});
            } else if (from != source_) {
                const Weight more = wanted ? augment(i, to, std::min(room, wanted - sent)) : 1;
                // Full arcs spoil the tree, so it is given up once it has doubled.
                if (sent == 0) limit = 2 * queue_.size();
                if ((sent += more) >= wanted) limit = 0;
                if (limit == 0 || more < room || queue_[branch].room == 0) break;
            }
        }
        for (auto e = first; e; e = entries_[e].next) sent_[entries_[e].to] = 0;
    }
    for (const Step& step : queue_) seen_[step.vertex] = 0;
    return sent;
}

// A neighbour of the side belongs to it if it can send to no sink. Members stay marked as seen.
void LocalFlow::append_largest_side(Array<Vertex>& members) {
    const Offset first = members.size();
    auto try_to_add = [&](Vertex v) {
        if (seen_[v] || rank_[v] == removed || rank_[v] < rank_[source_] || search(v, 0)) return;
        for (const Step& step : queue_) members.push_back(step.vertex), seen_[step.vertex] = 1;
    };
    try_to_add(source_);
    for (Offset i = first; i < members.size(); ++i)
        for (Vertex v : graph_.neighbors(members[i])) try_to_add(v);
    for (Offset i = first; i < members.size(); ++i) seen_[members[i]] = 0;
}

}  // namespace mincut
