// A small flow from one vertex to nearby sinks, by augmenting paths from breadth-first searches.
//
// The flow lies beside the graph, which is only read. So each thread can have one of its own on the
// same vertices, and discard it at the cost of what it touched. flow/preflow.hpp cannot do that: it
// keeps a single flow in the arcs, which is faster where one problem continues the last.
//
// The caller's `Problem` says where the sinks are, and how far to search:
//   allows(from, to)               whether a path may use this arc
//   demand(v, wanted)              how much of `wanted` may end at v; if none, a path goes on
//   is_closer(to, from)            whether to scan `to` next, out of its breadth-first turn
//   may_scan(v, scanned, reached)  whether to scan v, given the size of this search so far
#pragma once

#include "graph/graph.hpp"
#include "reduce/sparse_flow.hpp"
#include "support/context.hpp"
#include "support/random.hpp"

namespace mincut {

template <class Problem>
class LocalFlow {
public:
    LocalFlow(Context& context, const Graph& graph, Problem& problem)
        : context_(context),
          graph_(graph),
          problem_(problem),
          flags_(Array<Flags>::zeros(graph.n())) {}

    // Sends up to `wanted` from `start` to the sinks, and returns how much. Begins no search once
    // steps() has reached `last_step`.
    //
    // Under uneven weights, each shortest path through a long thin graph may carry very little. So
    // after a few searches, the others skip arcs below `delta` (capacity scaling).
    Weight send(Vertex start, Weight wanted, Offset last_step = ~Offset{0}) {
        Weight sent = 0, delta = 1;
        for (Offset searches = 0; sent < wanted && steps_ < last_step; ++searches) {
            if (searches == unscaled_searches && graph_.weighted()) delta = (wanted - sent + 1) / 2;
            const Weight more = search<true>(start, wanted - sent, delta);
            sent += more;
            if (more > 0) continue;
            if (widest_skipped_ == 0) break;
            delta = (widest_skipped_ + scaling_factor - 1) / scaling_factor;
        }
        return sent;
    }

    // Whether a residual path leads from `start` to a sink. If not, for_each_reached visits all
    // that the search could reach.
    bool reaches_sink(Vertex start) { return search<false>(start, 1, 1) > 0; }
    template <class Visit>
    void for_each_reached(Visit visit) const {
        for (const Reached& reached : queue_) visit(reached.vertex);
    }

    // No search enters a blocked vertex.
    bool is_blocked(Vertex v) const { return flags_[v] & blocked; }
    void set_blocked(Vertex v, bool yes) {
        flags_[v] = Flags((flags_[v] & ~blocked) | yes * blocked);
    }

    // Inflow less outflow. It is stored as the flow on the loop at v.
    Weight excess(Vertex v) const { return flags_[v] & has_excess ? flow_.between(v, v) : 0; }
    // Changes one entry of the flow, and no excess unless from == to.
    void add(Vertex from, Vertex to, Weight amount) {
        flow_.add(from, to, amount);
        for (const Vertex v : {from, to}) {
            if (!(flags_[v] & has_flow)) touched_.push_back(v);
            flags_[v] = Flags(flags_[v] | has_flow | (from == to ? has_excess : 0));
        }
    }
    void clear() {
        flow_.clear();
        while (!touched_.empty()) flags_[touched_.pop_back()] = Flags{};
    }

    Array<SparseFlow::Entry> entries() const { return flow_.entries(); }
    // The vertices of those entries, in the order in which they first got flow.
    const Array<Vertex>& touched() const { return touched_; }
    // How many vertices the searches have taken from their queues so far.
    Offset steps() const { return steps_; }

private:
    // One byte for each vertex, so that it is likely in the cache, and spares most look-ups in
    // flow_. A search blocks what it has reached, until it ends.
    enum Flags : std::uint8_t { blocked = 1, has_flow = 2, has_excess = 4 };
    struct Reached {
        Weight residual;  // of the arc from its parent
        Vertex vertex;
        Vertex parent, branch;  // places in the queue; `branch` is its ancestor next to the start
    };

    // Few, since a search often ends before it has scanned what it prefetched.
    static constexpr Vertex rows_ahead = 4;
    // Scaling adds searches that fail, so it waits for these, and then takes large steps.
    static constexpr Offset unscaled_searches = 4;
    static constexpr Weight scaling_factor = 4;
    // A longer row is scanned from ever new places. Otherwise all flows through a hub would take
    // the same few edges, and the loss of one neighbour would break them all.
    static constexpr Offset long_row = 64;

    // Returns how much it has sent. Unless it `augments`, it only finds out whether it could send.
    template <bool augments>
    Weight search(Vertex start, Weight wanted, Weight delta) {
        Weight sent = 0;
        Offset limit = no_vertex;
        widest_skipped_ = 0;
        queue_.clear(), closer_.clear();
        queue_.push_back({max_total_weight, start, 0, 0});
        set_blocked(start, true);
        for (Vertex head = 0, fetched = 1; head < std::min<Offset>(queue_.size(), limit);) {
            context_.check_step(steps_++);
            for (; fetched < std::min<Offset>(queue_.size(), head + rows_ahead); ++fetched)
                graph_.prefetch_row(queue_[fetched].vertex);
            const Vertex place = closer_.empty() ? head++ : closer_.pop_back();
            const Vertex from = queue_[place].vertex, branch = queue_[place].branch;
            if (queue_[branch].residual == 0 || !problem_.may_scan(from, head, queue_.size()))
                continue;
            const int may_carry_flow = flags_[from] & has_flow;
            const Offset begin = graph_.offsets[from], count = graph_.neighbor_count(from);
            const Offset first = count > long_row ? scramble(steps_) % count : 0;
            for (Offset i = first; i < first + count; ++i) {
                const Offset arc = begin + (i < count ? i : i - count);
                const Vertex to = graph_.targets[arc];
                if (is_blocked(to) || !problem_.allows(from, to)) continue;
                const Weight residual = graph_.weight(arc) -
                                        (flags_[to] & may_carry_flow ? flow_.between(from, to) : 0);
                if (residual < delta) {
                    widest_skipped_ = std::max(widest_skipped_, residual);
                } else if (Weight amount = problem_.demand(to, std::min(residual, wanted - sent));
                           amount > 0) {
                    if (augments) amount = augment(place, to, amount);
                    // Saturated arcs make the tree ever less useful, so it may only double now.
                    if (sent == 0) limit = 2 * queue_.size();
                    if ((sent += amount) == wanted) limit = 0;
                    if (limit == 0 || amount < residual || queue_[branch].residual == 0) break;
                } else {
                    const auto next = static_cast<Vertex>(queue_.size());
                    if (problem_.is_closer(to, from)) closer_.push_back(next);
                    __builtin_prefetch(&graph_.offsets[to]);
                    set_blocked(to, true);
                    queue_.push_back({residual, to, place, place == 0 ? next : branch});
                }
            }
        }
        for (const Reached& reached : queue_) set_blocked(reached.vertex, false);
        return sent;
    }

    // Sends as much of `amount` as the search tree can still carry to queue_[place], on to `sink`.
    Weight augment(Vertex place, Vertex sink, Weight amount) {
        for (Vertex i = place; i > 0 && amount > 0; i = queue_[i].parent)
            amount = std::min(amount, queue_[i].residual);
        if (amount == 0) return 0;
        add(sink, sink, amount), add(queue_[place].vertex, sink, amount);
        for (Vertex i = place; i > 0; i = queue_[i].parent) {
            add(queue_[queue_[i].parent].vertex, queue_[i].vertex, amount);
            queue_[i].residual -= amount;
        }
        add(queue_[0].vertex, queue_[0].vertex, -amount);
        return amount;
    }

    Context& context_;
    const Graph& graph_;
    Problem& problem_;
    SparseFlow flow_;
    Array<Flags> flags_;
    Array<Vertex> touched_;
    Array<Reached> queue_;
    Array<Vertex> closer_;       // places in the queue that go first
    Weight widest_skipped_ = 0;  // the greatest residual capacity below delta in the last search
    Offset steps_ = 0;
};

}  // namespace mincut
