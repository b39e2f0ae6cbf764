// A preflow out of a growing source, kept from one maximum-flow problem to the next, as in Hao and
// Orlin's algorithm. Unlike push-relabel it has no distance labels: a breadth-first search goes
// backwards from the target to the nearest excess, which is then pushed along what was searched.
//
// The source is not stored. When a vertex is contracted into it, the vertex's edges are *closed*:
// the residual capacity out of it is added to the excess at the other end, as by a saturating push,
// and both arcs become loops that carry nothing. Other edges are *open*. Closing the edges around a
// set makes it a subproblem of its own, whose memory no search in another subproblem reads.
//
// Searches go backwards, so an arc's `residual` is the capacity *into* the vertex whose row holds
// it.
//
// Invariant: for a set X of vertices within one subproblem,
//     capacity of the cut around X = excess in X + residual capacity of the open arcs into X.
// So a vertex with excess k is k-connected to the source, and if no residual arc enters X, the cut
// around X weighs the excess in X. Cost: each call costs what it scans, never O(n).
#pragma once

#include "flow/network.hpp"

namespace mincut {

// One thread's operations on a shared network, for subproblems of at most `vertices` vertices.
template <class Capacity>
class Preflow {
public:
    Preflow(Context& context, Network<Capacity>& network, Vertex vertices)
        : context_(context),
          first_(network.first.data()),
          arcs_(network.arcs.data()),
          excess_(network.excess.data()),
          flags_(network.flags.data()),
          queue_(Offset{vertices} + 1) {}

    Weight excess(Vertex v) const { return excess_[v]; }
    void add_excess(Vertex v, Weight amount) {
        excess_[v] += amount;
        if (amount > 0) set_flag(v, has_excess);
    }
    Weight take_excess(Vertex v) {
        const Weight amount = excess_[v];
        return reduce_excess_to(v, 0), amount;
    }

    // From now on a search ends at about twice the vertices at which it first found excess. Where
    // light cuts keep a region's excess below what a target needs, it would cover the region.
    void expect_shortage() { expects_shortage_ = true; }

    // Moves the nearest excess to `target` until it has `need` or more. Returns false if it has
    // less and no more can reach it. The flow is then a maximum one, and for_each_reached lists the
    // vertices with a residual path to the target: the smallest target side of a minimum cut.
    //
    // Shortest paths can be so narrow that each search brings next to nothing. So the first search
    // that brings under half of what it wanted starts capacity scaling: later ones skip the arcs
    // with a residual capacity below `delta`, which halves when a search brings less than that.
    bool pull_excess(Vertex target, Weight need) {
        Weight delta = 1;
        for (bool has_scaled = false; excess(target) < need;) {
            const Weight capacity_in = pull_from_neighbors(target, need), before = excess(target);
            if (before == need) break;
            // Looking for more than the target's own arcs can carry would search too far.
            const Weight wanted = std::min(need - before, capacity_in);
            const bool found = search(target, wanted, delta);
            push_towards_target();
            const Weight gain = excess(target) - before;
            if (delta > 1)
                delta = gain < delta ? (delta + 1) / 2 : delta;
            else if (!found)
                return false;
            else if (gain < wanted - gain && !std::exchange(has_scaled, true))
                delta = std::max<Weight>((wanted - gain) / 2, 1);
        }
        return true;
    }

    // Whether each of `senders` has a residual path to `target`. The subproblem must have no
    // excess: the senders get a unit each, for the search only.
    bool all_reach(const Array<Vertex>& senders, Vertex target) {
        if (senders.empty()) return true;
        for (Vertex v : senders) add_excess(v, 1);
        search(target, senders.size(), 1);
        bool all = true;
        for (Vertex v : senders) all &= (flags_[v] & seen) != 0, reduce_excess_to(v, 0);
        push_towards_target();  // moves nothing, but clears `seen`
        return all;
    }

    // The number of vertices reached, summed over all searches so far.
    Offset searched() const { return searched_; }

    // Visits the vertices that the last search reached, its target first.
    template <class Visit>
    void for_each_reached(Visit visit) const {
        for (Vertex i = 0; i < reached_; ++i) {
            prefetch_after(i, reached_, [&](Offset later) { return queue_[later].vertex; });
            visit(queue_[i].vertex);
        }
    }

    // Closes each open edge {v, u} with chosen(u, residual capacity from u to v). Calls
    // on_close(u, residual capacity from v to u, capacity of the edge); the caller restores the
    // invariant by adding that residual capacity to u's excess. Nothing is added at v, so v must be
    // joining the source, or the residual capacity from u to v must be 0.
    template <class Chosen, class OnClose>
    void close_edges(Vertex v, Chosen chosen, OnClose on_close) {
        for (Index a = first_[v]; a < first_[v + 1]; ++a)
            if (arcs_[a].residual != closed && chosen(arcs_[a].other, arcs_[a].residual))
                close_edge(v, a, on_close);
    }
    template <class OnClose>
    void close_edge(Vertex v, Offset a, OnClose on_close) {
        Arc& arc = arcs_[a];
        if (arc.residual == closed) return;
        Arc& reverse = arcs_[arc.reverse];
        const Vertex u = arc.other;
        __builtin_prefetch(&first_[u]);
        __builtin_prefetch(&excess_[u]);
        on_close(u, reverse.residual, (Weight{reverse.residual} + arc.residual) / 2);
        arc.other = v, reverse.other = u;
        arc.residual = reverse.residual = closed;
    }

    // Calls visit(neighbor, capacity of the edge).
    template <class Visit>
    void for_each_open_edge(Vertex v, Visit visit) const {
        for (Index a = first_[v]; a < first_[v + 1]; ++a)
            if (const Arc& arc = arcs_[a]; arc.residual != closed)
                visit(arc.other, (Weight{arc.residual} + arcs_[arc.reverse].residual) / 2);
    }

    // Visits v itself for each closed edge.
    template <class Visit>
    void for_each_neighbor(Vertex v, Visit visit) const {
        for (Index a = first_[v]; a < first_[v + 1]; ++a) visit(arcs_[a].other);
    }

    // The residual graph, reversed: arc a of v leads to a vertex that can send to v, or no_vertex.
    Offset first_arc(Vertex v) const { return first_[v]; }
    Offset arc_count(Vertex v) const { return first_[v + 1] - first_[v]; }
    Vertex sender(Offset a) const { return arcs_[a].residual > 0 ? arcs_[a].other : no_vertex; }
    [[gnu::always_inline]] void prefetch_start(Vertex v) const { __builtin_prefetch(&first_[v]); }
    [[gnu::always_inline]] void prefetch_row(Vertex v) const {
        __builtin_prefetch(arcs_ + first_[v]);
        __builtin_prefetch(arcs_ + first_[v + 1] - 1);
    }
    // For turn i of a loop over the rows of vertex(i), up to `end`.
    template <class VertexAt>
    [[gnu::always_inline]] void prefetch_after(Offset i, Offset end, VertexAt vertex) const {
        if (i + starts_ahead < end)
            prefetch_start(vertex(i + starts_ahead)), prefetch_row(vertex(i + rows_ahead));
    }

private:
    using Index = typename Network<Capacity>::Index;
    using Arc = typename Network<Capacity>::Arc;
    using Flags = typename Network<Capacity>::Flags;
    static constexpr int has_excess = Flags::has_excess, seen = Flags::seen;
    static constexpr Capacity closed = -1;

    // This many rows take about as long as a cache miss. A row's start is needed one miss earlier.
    static constexpr Vertex rows_ahead = 8, starts_ahead = 2 * rows_ahead;
    // The mean size of a search is taken over about this many recent ones that left their target:
    // enough that one long search among short ones changes nothing.
    static constexpr Offset averaged_searches = 64;
    // This many vertices cost less than starting another search.
    static constexpr Vertex short_search = 16;
    // Above this mean, search() goes on to twice the size. It is well above the mean in a mesh.
    static constexpr Offset long_search = 100;

    struct Reached {
        Vertex vertex;
        Index arc;  // leads to it, in the row of its parent in the search tree
    };

    void set_flag(Vertex v, int flag) { flags_[v] = Flags(flags_[v] | flag); }
    void clear_flag(Vertex v, int flag) { flags_[v] = Flags(flags_[v] & ~flag); }
    void reduce_excess_to(Vertex v, Weight excess) {
        excess_[v] = excess;
        if (excess == 0) clear_flag(v, has_excess);
    }

    // Needs no search, and in a dense graph does nearly all the work. Unless the target gets all
    // that it needs, returns the residual capacity that is left on the arcs into it.
    Weight pull_from_neighbors(Vertex target, Weight need) {
        Weight capacity_in = 0;
        for (Index a = first_[target]; a < first_[target + 1] && excess(target) < need; ++a) {
            Arc& arc = arcs_[a];
            if (arc.residual <= 0) continue;
            if (const Vertex v = arc.other; flags_[v] & has_excess) {
                const Weight amount = std::min(excess_[v], need - excess(target));
                reduce_excess_to(v, excess_[v] - push(amount, arc, arcs_[arc.reverse]));
            }
            capacity_in += arc.residual;
        }
        return capacity_in;
    }

    // Searches backwards from the target, over arcs with a residual capacity of `delta` or more,
    // until the reached vertices have `wanted` excess, or expect_shortage() ends it. Returns
    // whether they have any. Leaves them in queue_, flagged as `seen`.
    //
    // Where light edges feed a path of heavy ones, each target would get one more unit from ever
    // farther away. So while searches are long, each is extended to twice its size, to collect
    // surplus excess for the next targets.
    bool search(Vertex target, Weight wanted, Weight delta) {
        Reached* const queue = queue_.data();
        Flags* const flags = flags_;
        Vertex size = 1, fetched = 1;
        Weight found = 0;
        queue[0].vertex = target;
        set_flag(target, seen);
        for (Vertex i = 0, max_size = no_vertex; i < size && size < max_size; ++i) {
            context_.check_step(steps_++);
            for (; fetched < std::min(size, i + rows_ahead); ++fetched)
                prefetch_row(queue[fetched].vertex);
            if (i + starts_ahead < size) prefetch_start(queue[i + starts_ahead].vertex);
            const Vertex from = queue[i].vertex;
            for (Index a = first_[from], end = first_[from + 1]; a < end; ++a) {
                // Enqueues v if it is new, without a branch, which would be hard to predict.
                const Vertex v = arcs_[a].other;
                const Flags before = flags[v];
                const bool is_new = (arcs_[a].residual >= delta) & !(before & seen);
                flags[v] = Flags(before | is_new * seen);
                queue[size] = {v, a};
                size += is_new;
                if (!(before & is_new * has_excess)) continue;
                __builtin_prefetch(&arcs_[arcs_[a].reverse]);
                __builtin_prefetch(&excess_[v]);
                prefetch_start(v);
                // Any excess is at least 1, so a search for 1 need not wait to read it.
                found += wanted == 1 ? 1 : excess_[v];
                if (expects_shortage_) max_size = std::min(max_size, 2 * size + short_search);
                if (found < wanted) continue;
                if (recent_sizes_ <= averaged_searches * long_search) return reached_ = size, true;
                max_size = std::min(max_size, 2 * size);
            }
        }
        reached_ = size;
        return found > 0;
    }

    // Discharges the reached vertices, last first, and clears `seen`. The order of the queue takes
    // the place of distance labels: an arc is admissible if it leads to an earlier vertex. If the
    // search found excess, some arrives, and what a saturated arc stops is at least nearer.
    void push_towards_target() {
        searched_ += reached_;
        if (reached_ > 1) recent_sizes_ += reached_ - recent_sizes_ / averaged_searches;
        for (Vertex i = reached_ - 1; i > 0; --i) {
            const auto [v, tree_arc] = queue_[i];
            clear_flag(v, seen);
            if (!(flags_[v] & has_excess)) continue;
            Weight left = excess_[v];
            left -= push(left, arcs_[tree_arc], arcs_[arcs_[tree_arc].reverse]);
            for (Index a = first_[v]; left > 0 && a < first_[v + 1]; ++a)
                if (arcs_[a].residual != closed && flags_[arcs_[a].other] & seen)
                    left -= push(left, arcs_[arcs_[a].reverse], arcs_[a]);
            reduce_excess_to(v, left);
        }
        clear_flag(queue_[0].vertex, seen);
    }

    // Pushes up to `most` over an edge, given by its arcs in the two rows. Returns the amount,
    // which the caller takes from the sender's excess.
    Weight push(Weight most, Arc& at_receiver, Arc& at_sender) {
        const auto amount = static_cast<Capacity>(std::min<Weight>(most, at_receiver.residual));
        at_receiver.residual -= amount, at_sender.residual += amount;
        add_excess(at_sender.other, amount);
        return amount;
    }

    Context& context_;
    const Index* const first_;
    Arc* const arcs_;
    Weight* const excess_;
    Flags* const flags_;
    Array<Reached> queue_;
    bool expects_shortage_ = false;
    Vertex reached_ = 0;       // the size of the last search
    Offset recent_sizes_ = 0;  // averaged_searches times the exponential moving average of that
    Offset searched_ = 0, steps_ = 0;
};

}  // namespace mincut
