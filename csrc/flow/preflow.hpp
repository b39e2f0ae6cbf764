// A preflow out of a growing source, kept from one flow problem to the next.
//
// The source is never stored. An edge to it is closed, and what it could still carry is credited
// to its other end as excess. Closing the edges around a set makes that set a problem of its own.
// A closed arc leads back to its own vertex, so threads on different problems never meet.
//
// Invariant: for a set X within one problem,
//     weight of the cut around X = excess in X + room on the open arcs into X.
// So a vertex that holds excess k is k-connected to the source, and if nothing outside X can send
// to X, the cut around X weighs the excess in it.
//
// Nothing here costs O(n): a search costs what it touches.
#pragma once

#include "flow/network.hpp"

namespace mincut {

// One thread's hold on a network, for problems of at most `vertices` vertices.
template <class Room>
class Preflow {
public:
    Preflow(Context& context, Network<Room>& network, Vertex vertices)
        : context_(context),
          first_(network.first.data()),
          arcs_(network.arcs.data()),
          excess_(network.excess.data()),
          state_(network.state.data()),
          queue_(Offset{vertices} + 1) {}

    Weight excess(Vertex v) const { return excess_[v]; }
    void credit(Vertex v, Weight amount) {
        excess_[v] += amount;
        if (amount > 0) state_[v] = State(state_[v] | has_excess);
    }

    // While searches are long, leaves a sign at each neighbour of v. In an expander, each sign is
    // as likely to be met as v is, so that they divide the length of a search by the degree.
    void advertise(Vertex v) {
        if (!excess_is_far() || !(state_[v] & has_excess)) return;
        for (Index a = first_[v]; a < std::min<Offset>(first_[v + 1], Offset{first_[v]} + 32); ++a)
            state_[arcs_[a].other] = State(state_[arcs_[a].other] | near_excess);
    }

    // Draws the nearest excess to `target` until it holds `need`. Returns false if no more can
    // reach it; for_each_reached then lists the vertices that can send to it, itself first.
    //
    // Shortest paths can be so narrow that each round brings next to nothing. After a round that
    // brings under half it scales: searches skip arcs with less room than `width`, which halves
    // when a round brings less than that.
    bool gather(Vertex target, Weight need) {
        Weight width = 1;
        for (bool scaled = false; excess(target) < need;) {
            // Looking for more than the target's own arcs can bring would search too far.
            const Weight room = take_from_neighbors(target, need), before = excess(target);
            if (before == need) break;
            const Weight wanted = std::min(need - before, room);
            const bool found = search(target, wanted, static_cast<Room>(width));
            push_inwards();
            const Weight gain = excess(target) - before;
            if (width > 1)
                width = gain < width ? (width + 1) / 2 : width;
            else if (!found)
                return false;
            else if (gain < wanted - gain && !std::exchange(scaled, true))
                width = std::max<Weight>((wanted - gain) / 2, 1);
        }
        return true;
    }

    // Whether each of `senders` can send to `target`; if not, for_each_reached is as above. Needs a
    // problem without any excess.
    bool all_can_send(const Array<Vertex>& senders, Vertex target) {
        if (senders.empty()) return true;
        for (Vertex v : senders) credit(v, 1);
        search(target, senders.size(), 1);
        bool all = true;
        for (Vertex v : senders) all &= (state_[v] & seen) != 0, keep(v, 0);
        push_inwards();  // moves nothing, but clears the marks
        return all;
    }

    // The vertices that all searches so far have reached.
    Offset searched() const { return searched_; }

    template <class Visit>
    void for_each_reached(Visit visit) const {
        for (Vertex i = 0; i < reached_; ++i) {
            if (i + 16 < reached_)
                prefetch_start(queue_[i + 16].vertex), prefetch_row(queue_[i + 8].vertex);
            visit(queue_[i].vertex);
        }
    }

    // Closes each open edge from v to a vertex u with outside(u, room towards v), and calls owed(u,
    // room, capacity), which must sooner or later credit u with that room. The room towards v is
    // given up.
    template <class Outside, class Owed>
    void close_edges(Vertex v, Outside outside, Owed owed) {
        for (Index a = first_[v]; a < first_[v + 1]; ++a) {
            Arc& arc = arcs_[a];
            if (arc.room == closed || !outside(arc.other, arc.room)) continue;
            Arc& reverse = arcs_[arc.reverse];
            const Vertex u = arc.other;
            __builtin_prefetch(&first_[u]);
            __builtin_prefetch(&excess_[u]);
            owed(u, reverse.room, (Weight{reverse.room} + arc.room) / 2);
            arc.other = v, reverse.other = u;
            arc.room = reverse.room = closed;
        }
    }

    // Visits v itself for each closed edge.
    template <class Visit>
    void for_each_neighbor(Vertex v, Visit visit) const {
        for (Index a = first_[v]; a < first_[v + 1]; ++a) visit(arcs_[a].other);
    }

    // The residual graph, against the flow: arc a of v leads to a vertex that can send to v, or to
    // no_vertex.
    Offset first_arc(Vertex v) const { return first_[v]; }
    Vertex sender(Offset a) const { return arcs_[a].room > 0 ? arcs_[a].other : no_vertex; }
    [[gnu::always_inline]] void prefetch_start(Vertex v) const { __builtin_prefetch(&first_[v]); }
    [[gnu::always_inline]] void prefetch_row(Vertex v) const {
        __builtin_prefetch(arcs_ + first_[v]);
        __builtin_prefetch(arcs_ + first_[v + 1] - 1);
    }

private:
    using Index = typename Network<Room>::Index;
    using Arc = typename Network<Room>::Arc;
    using State = typename Network<Room>::State;
    static constexpr int has_excess = State::has_excess, seen = State::seen,
                         near_excess = State::near_excess;
    static constexpr Room closed = -1;

    struct Step {
        Vertex vertex;
        Index arc;  // by which it was met
    };

    // Needs no search, and in a dense graph does nearly all the work. Returns the room left on the
    // target's arcs, unless it gets all that it needs.
    Weight take_from_neighbors(Vertex target, Weight need) {
        Weight room = 0;
        for (Index a = first_[target]; a < first_[target + 1] && excess(target) < need; ++a) {
            Arc& arc = arcs_[a];
            if (arc.room <= 0) continue;
            if (const Vertex v = arc.other; state_[v] & has_excess) {
                const Weight offer = std::min(excess_[v], need - excess(target));
                keep(v, excess_[v] - offer + push(offer, arc, arcs_[arc.reverse]));
            }
            room += arc.room;
        }
        return room;
    }

    void keep(Vertex v, Weight excess) {
        excess_[v] = excess;
        if (excess == 0) state_[v] = State(state_[v] & ~has_excess);
    }

    bool excess_is_far() const { return recent_reach_ > 64 * 12; }
    bool stocks_up() const { return recent_reach_ > 64 * 100; }

    // Breadth-first from the target, until it has met `wanted` excess. Returns whether it met any.
    //
    // Where light edges feed a line of heavy ones, each step would fetch one more unit from ever
    // farther away. So while searches are very long, each goes on to twice its size for a stock.
    bool search(Vertex target, Weight wanted, Room width) {
        const int signs = has_excess | (width == 1 && excess_is_far() ? near_excess : 0);
        Step* const queue = queue_.data();
        State* const state = state_;
        Vertex size = 1, fetched = 1;
        Weight found = 0;
        queue[0].vertex = target;
        state[target] = State(state[target] | seen);
        for (Vertex i = 0, enough = no_vertex; i < size && size < enough; ++i) {
            context_.check_step(steps_++);
            for (; fetched < std::min(size, i + 8); ++fetched) prefetch_row(queue[fetched].vertex);
            if (i + 16 < size) prefetch_start(queue[i + 16].vertex);
            const Vertex from = queue[i].vertex;
            for (Index a = first_[from], end = first_[from + 1]; a < end; ++a) {
                const Vertex v = arcs_[a].other;
                const State before = state[v];
                const bool fresh = (arcs_[a].room >= width) & !(before & seen);
                state[v] = State(before | fresh * seen);
                queue[size] = {v, a};
                size += fresh;
                if (!(before & fresh * signs)) continue;
                __builtin_prefetch(&arcs_[arcs_[a].reverse]);
                if (!(before & has_excess)) {
                    if (!follow_sign(v, queue[size])) continue;
                    __builtin_prefetch(&arcs_[arcs_[queue[size++].arc].reverse]);
                }
                const Vertex holder = queue[size - 1].vertex;
                __builtin_prefetch(&excess_[holder]);
                prefetch_start(holder);
                if ((found += wanted == 1 ? 1 : excess_[holder]) < wanted) continue;
                if (!stocks_up()) return reached_ = size, true;
                enough = std::min(enough, 2 * size);
            }
        }
        reached_ = size;
        return found > 0;
    }

    // Meets a vertex with excess that can send to v, or else takes v's sign down.
    bool follow_sign(Vertex v, Step& step) {
        for (Index a = first_[v]; a < first_[v + 1]; ++a) {
            State& state = state_[arcs_[a].other];
            if (arcs_[a].room <= 0 || (state & (has_excess | seen)) != has_excess) continue;
            state = State(state | seen);
            step = {arcs_[a].other, a};
            return true;
        }
        state_[v] = State(state_[v] & ~near_excess);
        return false;
    }

    // Moves excess towards the target, last met first, by any arc to a vertex met earlier. Some
    // always arrives, and what a full arc stops is at least nearer.
    void push_inwards() {
        searched_ += reached_;
        if (reached_ > 1) recent_reach_ += reached_ - recent_reach_ / 64;
        for (Vertex i = reached_ - 1; i > 0; --i) {
            const auto [v, met_by] = queue_[i];
            state_[v] = State(state_[v] & ~seen);
            if (!(state_[v] & has_excess)) continue;
            Weight left = push(excess_[v], arcs_[met_by], arcs_[arcs_[met_by].reverse]);
            for (Index a = first_[v]; left > 0 && a < first_[v + 1]; ++a)
                if (arcs_[a].room != closed && state_[arcs_[a].other] & seen)
                    left = push(left, arcs_[arcs_[a].reverse], arcs_[a]);
            keep(v, left);
        }
        state_[queue_[0].vertex] = State(state_[queue_[0].vertex] & ~seen);
    }

    // Returns what is left of `excess`.
    Weight push(Weight excess, Arc& at_receiver, Arc& at_sender) {
        const auto amount = static_cast<Room>(std::min<Weight>(excess, at_receiver.room));
        at_receiver.room -= amount, at_sender.room += amount;
        credit(at_sender.other, amount);
        return excess - amount;
    }

    Context& context_;
    const Index* const first_;
    Arc* const arcs_;
    Weight* const excess_;
    State* const state_;
    Array<Step> queue_;
    Vertex reached_ = 0;
    Offset recent_reach_ = 0;  // 64 times a running mean
    Offset searched_ = 0, steps_ = 0;
};

}  // namespace mincut
