#include "cluster/local_flow.hpp"

namespace mincut {

LocalFlow::LocalFlow(Context& context, const Graph& graph, const Array<Rank>& rank)
    : context_(context),
      graph_(graph),
      rank_(rank),
      first_entry_(Array<std::uint32_t>::zeros(graph.n())),
      sent_(Array<Weight>::zeros(graph.n())),
      marks_(Array<Mark>::zeros(graph.n())) {}

// Returns the flow on the source's edges to lower ranks, which are always full and never listed.
// Unless that is enough, `degree` becomes the weight of all its edges.
Weight LocalFlow::restart(Vertex source, Weight enough, Weight& degree) {
    for (Vertex v : passed_) first_entry_[v] = 0;
    first_entry_[source_] = 0;
    passed_.clear();
    entries_.resize(1);
    source_ = source, known_ = 0;

    const Rank mine = rank_[source];
    Weight flow = 0, sum = 0;
    for (Offset a = graph_.offsets[source]; a < graph_.offsets[source + 1] && flow < enough; ++a) {
        const Rank other = rank_[graph_.targets[a]];
        const Weight weight = graph_.weight(a);
        flow += other < mine ? weight : 0;
        sum += other != removed ? weight : 0;
    }
    degree = sum;
    return std::min(flow, enough);
}

LocalFlow::Sent LocalFlow::send(Vertex source, Weight adequate, Weight enough) {
    Weight degree;
    Weight flow = restart(source, enough, degree);
    const Weight most = std::min(enough, degree);
    const Offset last_step = steps_ + context_.grain / 128;
    flow += send_from(source, std::min(adequate, most) - flow);
    if (flow < adequate) return {flow, false};
    flow += send_from(source, most - flow, last_step);
    return {flow, flow < most && steps_ >= last_step};
}

// Vertices that stay open only add to the flow out of any set, so they spoil no proof.
bool LocalFlow::mend(Vertex source, Weight value, const Array<Carried>& saved) {
    Weight degree;
    const Weight direct = restart(source, value, degree);
    if (degree < value) return false;
    for (const auto [amount, from, to] : saved)
        if (rank_[from] != removed && rank_[to] != removed)
            add_entry(from, to, amount), add_entry(to, from, -amount);
    known_ = passed_.size();
    for (Vertex v : passed_)
        if (outflow(v) > 0) marks_[v] = open;

    auto drain = [&](Vertex v, Weight excess) { return send_from(v, excess) >= excess; };
    bool mended = drain(source, value - direct - outflow(source));
    for (Offset i = 0; mended && i < known_; ++i)
        if (const Vertex v = passed_[i]; rank_[v] >= rank_[source]) mended = drain(v, -outflow(v));
    for (Vertex v : passed_) marks_[v] = unseen;
    return mended;
}

Array<LocalFlow::Carried> LocalFlow::save() {
    Array<Carried> saved;
    auto save_from = [&](Vertex from) {
        for (auto e = first_entry_[from]; e; e = entries_[e].next)
            sent_[entries_[e].to] += entries_[e].amount;
        for (auto e = first_entry_[from]; e; e = entries_[e].next)
            if (const Weight amount = std::exchange(sent_[entries_[e].to], 0); amount > 0)
                saved.push_back({amount, from, entries_[e].to});
    };
    save_from(source_);
    for (Vertex v : passed_) save_from(v);
    return saved;
}

Weight LocalFlow::outflow(Vertex v) const {
    Weight sum = 0;
    for (auto e = first_entry_[v]; e; e = entries_[e].next) sum += entries_[e].amount;
    return sum;
}

// Under uneven weights, each shortest path through a long thin graph may carry only a trickle. So
// if a few searches do not suffice, wide paths go first (capacity scaling).
Weight LocalFlow::send_from(Vertex start, Weight wanted, Offset last_step) {
    Weight sent = 0, least_room = 1;
    for (Offset searches = 0; sent < wanted && steps_ < last_step; ++searches) {
        if (searches == 4 && graph_.weighted()) least_room = (wanted - sent + 1) / 2;
        const Weight more = search(start, wanted - sent, least_room);
        sent += more;
        if (more > 0) continue;
        if (widest_skipped_ == 0) break;
        least_room = (widest_skipped_ + 3) / 4;
    }
    return sent;
}

void LocalFlow::add_entry(Vertex from, Vertex to, Weight amount) {
    std::uint32_t& first = first_entry_[from];
    if (first == 0 && from != source_) passed_.push_back(from);
    // Reusing a recent entry keeps the lists short where many paths share an edge.
    for (std::uint32_t e = first, tries = 0; e && tries < 8; e = entries_[e].next, ++tries)
        if (entries_[e].to == to) return void(entries_[e].amount += amount);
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
Weight LocalFlow::search(Vertex start, Weight wanted, Weight least_room) {
    const Rank mine = rank_[source_];
    Weight sent = 0;
    Offset limit = no_vertex;
    widest_skipped_ = 0;
    queue_.clear();
    queue_.push_back({max_total_weight, start, 0, 0});
    marks_[start] = seen;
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
            if (marks_[to] == seen || rank_[to] == removed) continue;
            const Weight room = graph_.weight(a) - (first ? sent_[to] : 0);
            const bool is_open = marks_[to] == open;
            if (room < least_room) {
                widest_skipped_ = std::max(widest_skipped_, room);
            } else if (rank_[to] >= mine && !is_open) {
                marks_[to] = seen;
                queue_.push_back({room, to, i, i ? branch : static_cast<Vertex>(queue_.size())});
            } else if (is_open || from != source_) {
                const Weight lack = is_open ? outflow(to) : max_total_weight;
                const Weight most = std::min({room, wanted - sent, lack});
                const Weight more = wanted ? augment(i, to, most) : 1;
                if (more == lack) marks_[to] = unseen;
                // Full arcs spoil the tree, so it is given up once it has doubled.
                if (sent == 0) limit = 2 * queue_.size();
                if ((sent += more) >= wanted) limit = 0;
                if (limit == 0 || more < room || queue_[branch].room == 0) break;
            }
        }
        for (auto e = first; e; e = entries_[e].next) sent_[entries_[e].to] = 0;
    }
    for (const Step& step : queue_) marks_[step.vertex] = unseen;
    return sent;
}

// A neighbour of the side belongs to it if it can send to no sink. Members stay marked as seen.
void LocalFlow::append_largest_side(Array<Vertex>& members) {
    const Offset first = members.size();
    auto try_to_add = [&](Vertex v) {
        if (marks_[v] == seen || rank_[v] == removed || rank_[v] < rank_[source_] ||
            search(v, 0, 1))
            return;
        for (const Step& step : queue_) members.push_back(step.vertex), marks_[step.vertex] = seen;
    };
    try_to_add(source_);
    for (Offset i = first; i < members.size(); ++i)
        for (Vertex v : graph_.neighbors(members[i])) try_to_add(v);
    for (Offset i = first; i < members.size(); ++i) marks_[members[i]] = unseen;
}

}  // namespace mincut
