// One thread's part of the recursion of recursion.hpp, which gives the invariant and the cost.
//
// A sweep has one current subproblem and a stack of waiting ones. A vertex of the current one is
// *active* until a step takes it as its target and contracts it into the source, or splits it off.
// The *first source* is the vertex that the whole graph's source begins with. One preflow serves
// all steps; preflow.hpp explains its open and closed edges.
//
// No two recorded cuts cross, so they form a tree: a cut is known by its node, its parent is the
// next larger cut, and node 0 stands for the whole graph. A cut's side is the one without the first
// source. Steps record cuts up to the current bound; recursion.cpp drops those above lambda.
#pragma once

#include "flow/preflow.hpp"
#include "flow/shared_state.hpp"
#include "flow/strong_components.hpp"
#include "support/random.hpp"

namespace mincut {

struct SearchBudgetExceeded {};

struct Subproblem {
    Vertex size;
    Vertex node;            // the innermost recorded cut around it
    bool starts_at_random;  // it has most of the vertices of the subproblem that it came from
};

struct SweepResult {
    // For each recorded cut, in the order of their nodes. A parent comes before its children.
    Array<Vertex> parent;
    Array<Weight> weight;
    // The highest bound that a step took for lambda. If a lighter cut turns up, some may be
    // missing. The caller tells the kernel, and Solver::restart_if_incomplete then starts again.
    Weight assumed_lambda = 0;
    Array<Subproblem> waiting;
    Array<Vertex> members;  // of each waiting subproblem in turn
};

template <class Capacity>
class Sweep {
public:
    // Its subproblems have at most `vertices` in all. It numbers its cuts from `first_node`.
    Sweep(Context& context, SharedFlowState<Capacity>& shared, Vertex vertices, Vertex first_node)
        : context_(context),
          shared_(shared),
          state_(shared.vertices.data()),
          flow_(context, shared.network, vertices),
          components_(shared.scratch.data()),
          frontier_(shared.priority),
          random_(context.seed + first_node),
          first_node_(first_node) {}
    ~Sweep() { fetch_add(shared_.statistics.searched_vertices, flow_.searched()); }

    // Makes the whole graph the current subproblem, and takes its first step.
    void begin_whole_graph() {
        // With an infinite size, no part starts at random. A large part is no sign of deep nesting
        // here, since the first source alone is often a minimum cut.
        size_ = no_vertex;
        const Vertex source = shared_.first_source();
        flow_.for_each_neighbor(source, [&](Vertex v) { source_neighbors_.push_back(v); });
        contract_into_source(source, 0);
        if (!source_neighbors_.empty()) step(next_target());
        source_neighbors_ = {};
        step_to_each(parallel_filter(context_, shared_.vertices.size(),
                                     [&](Vertex v) { return is_hub(v); }));
    }

    void add_waiting(Span<Subproblem> subproblems, Span<Vertex> members) {
        result_.waiting.append(subproblems.begin(), subproblems.size());
        members_.append(members.begin(), members.size());
    }

    // Makes the last waiting subproblem the current one.
    void begin_next() {
        const Subproblem next = result_.waiting.pop_back();
        node_ = next.node, size_ = next.size, total_excess_ = 0;
        const Vertex* const members = members_.end() - size_;
        const Vertex pivot = members[random_.below(size_)];
        Vertex with_most_excess = pivot;
        Array<Vertex> hubs;
        for (Vertex i = 0; i < size_; ++i) {
            state_[members[i]].active = true;
            const Weight excess = flow_.excess(members[i]);
            if (excess > flow_.excess(with_most_excess)) with_most_excess = members[i];
            if (excess > 0) frontier_.push(members[i]);
            if (is_hub(members[i])) hubs.push_back(members[i]);
            total_excess_ += excess;
        }
        frontier_.push(with_most_excess);
        members_.resize(members_.size() - size_);
        if (next.starts_at_random) step(pivot);
        step_to_each(std::move(hubs));
    }

    // Each connected component of a subproblem has excess when it begins, and a step makes all
    // neighbours of what it removes candidates. So those run out only when no vertex is active.
    void finish_current() {
        step_to_candidates([](const VertexState&) { return true; });
    }

    void finish_all() {
        for (finish_current(); !result_.waiting.empty(); finish_current()) begin_next();
    }

    // A separator is a set of vertices without which the subproblem falls in two. Takes only those
    // as targets, until none of them is active. It follows edges between them where it can, and
    // otherwise goes on at a random one: then earlier targets have left excess all over the
    // subproblem, which keeps the searches short.
    void remove_separator(Array<Vertex> separator) {
        random_.shuffle(separator);
        for (Vertex v : separator) state_[v].in_separator = true;
        const auto in_separator = [](const VertexState& state) { return state.in_separator; };
        step_to_candidates(in_separator);
        for (Vertex v : separator) ready_.push_back(v), step_to_candidates(in_separator);
        for (Vertex v : separator) state_[v].in_separator = false;
    }

    // Once searches have reached so many more vertices, the next step throws SearchBudgetExceeded.
    void set_search_budget(Offset vertices) { max_searched_ = flow_.searched() + vertices; }

    // Turns a part of the current subproblem into a waiting one. No open edge may leave it.
    void postpone(const Array<Vertex>& part) {
        if (part.empty()) return;
        result_.waiting.push_back({static_cast<Vertex>(part.size()), node_, false});
        members_.append(part.data(), part.size());
    }

    const Preflow<Capacity>& flow() const { return flow_; }
    SweepResult take_result() { return std::move(result_); }

private:
    using VertexState = typename SharedFlowState<Capacity>::VertexState;
    // What closing an edge adds to the excess of `vertex`.
    struct PendingExcess {
        Vertex vertex;
        Weight amount, edge_capacity;
    };
    struct OpenEdge {
        Weight capacity;
        Vertex vertex;
        bool operator<(const OpenEdge& other) const { return capacity < other.capacity; }
    };

    // A hub has this multiple of the mean number of neighbours. Each search that met it would scan
    // its whole row, and it would be in every separator, so hubs are the first targets.
    static constexpr Offset hub_factor = 16;
    // The shortcut in stays_with_source saves a few passes over the graph, so it is given up after
    // this much work for each vertex.
    static constexpr Offset shortcut_budget = 4;
    // is_in_no_larger_side leaves bound / slack_divisor for a neighbour to collect; 2 to 8 do well.
    // The extra flows pay if that is several of the lightest edges, and few neighbours need one.
    static constexpr Weight slack_divisor = 4, min_slack_in_edges = 8;
    static constexpr Offset max_neighbors_tested = 4;

    Vertex next_target() { return ready_.empty() ? frontier_.pop() : ready_.pop_back(); }

    bool is_hub(Vertex v) const { return flow_.arc_count(v) > hub_arcs_; }
    bool is_ready(Vertex v) const {
        return flow_.excess(v) > bound_ || state_[v].open_less_source < 0;
    }

    void step_to_each(Array<Vertex> targets) {
        random_.shuffle(targets);
        for (Vertex v : targets)
            if (state_[v].active) step(v);
    }

    template <class Wanted>
    void step_to_candidates(Wanted wanted) {
        while (!ready_.empty() || !frontier_.empty()) {
            context_.check_step(steps_++);
            const Vertex target = next_target();
            if (state_[target].active && wanted(state_[target])) step(target);
        }
    }

    void step(Vertex target) {
        if (flow_.searched() > max_searched_) throw SearchBudgetExceeded();
        bound_ = shared_.kernel.bound();  // another thread may have lowered it
        // The active vertices together are a cut, whose weight is their excess.
        if (total_excess_ <= bound_) node_ = record_cut(node_, total_excess_);
        const VertexState& state = state_[target];
        if (state.open_less_source < 0 || is_in_no_larger_side(target)) {
            // As in ImbalancedVertex, no minimum cut holds the target but perhaps its own.
            contract_into_source(
                target, state.is_trivial_cut ? record_cut(node_, shared_.initial_bound) : node_);
        } else if (flow_.pull_excess(target, bound_ + 1)) {
            contract_into_source(target, node_);
        } else {
            split_off_chain(target);
        }
    }

    // If the side of a minimum cut holds the target and more, half of the target's edges, by
    // weight, lie within it. So there is no such side if most of them lead to the source, or to a
    // neighbour that can hold more excess than the bound together with the target. Where the
    // target's degree is near the bound, that spares filling its lightest edges, for which the
    // searches go far.
    bool is_in_no_larger_side(Vertex target) {
        const Weight slack = bound_ / slack_divisor;
        if (slack / min_slack_in_edges < shared_.network.lightest_edge ||
            flow_.excess(target) > bound_ ||
            shared_.kernel.degree(shared_.layout.vertex_at(target)) - slack > bound_)
            return false;
        heaviest_.clear();
        flow_.for_each_open_edge(
            target, [&](Vertex u, Weight capacity) { heaviest_.push_back({capacity, u}); });
        Offset needed = 0;
        for (Weight undecided = state_[target].open_less_source; undecided >= 0; ++needed) {
            if (needed == std::min<Offset>(max_neighbors_tested, heaviest_.size())) return false;
            std::swap(heaviest_[needed], *std::max_element(&heaviest_[needed], heaviest_.end()));
            undecided -= 2 * heaviest_[needed].capacity;
        }
        if (!flow_.pull_excess(target, bound_ - slack)) return false;
        const Weight held = flow_.take_excess(target);
        const bool holds = std::all_of(
            heaviest_.begin(), heaviest_.begin() + needed,
            [&](auto edge) { return flow_.pull_excess(edge.vertex, bound_ + 1 - held); });
        flow_.add_excess(target, held);
        return holds;
    }

    Vertex record_cut(Vertex parent, Weight weight) {
        if (weight < bound_) shared_.kernel.tighten_upper_bound(bound_ = weight);
        const Vertex node = checked_node(first_node_ + result_.parent.size());
        result_.parent.push_back(parent), result_.weight.push_back(weight);
        return node;
    }

    void contract_into_source(Vertex v, Vertex node) {
        state_[v].active = false;
        shared_.node_of[v] = node;
        total_excess_ -= flow_.excess(v);
        if (flow_.arc_count(v) > std::max<Offset>(hub_arcs_, context_.grain))
            close_on_all_threads(v);
        else
            close_edges(v, [](Vertex, Weight) { return true; });
        apply_pending_excess();
    }

    // The same as close_edges and apply_pending_excess. No two edges share a receiver.
    void close_on_all_threads(Vertex hub) {
        auto receivers = filled<Vertex>(context_, flow_.arc_count(hub), hub);
        total_excess_ += parallel_sum<Weight>(context_, receivers.size(), [&](Offset i) {
            Weight added = 0;
            flow_.close_edge(
                hub, flow_.first_arc(hub) + i, [&](Vertex v, Weight amount, Weight capacity) {
                    state_[v].open_less_source -= 2 * capacity, flow_.add_excess(v, amount);
                    if (state_[v].active) receivers[i] = v, added = amount;
                });
            return added;
        });
        for (Vertex v : receivers)
            if (v != hub) is_ready(v) ? ready_.push_back(v) : frontier_.push(v);
    }

    template <class Chosen>
    void close_edges(Vertex v, Chosen chosen) {
        flow_.close_edges(v, chosen, [this](Vertex u, Weight amount, Weight edge_capacity) {
            __builtin_prefetch(&state_[u]);
            pending_.push_back({u, amount, edge_capacity});
        });
    }

    // Also makes the active receivers candidates. The one with most excess is pushed last, so that
    // the `sweep` selection takes it first.
    void apply_pending_excess() {
        Vertex best = no_vertex;
        Weight best_excess = -1;
        for (const auto [v, amount, edge_capacity] : pending_) {
            state_[v].open_less_source -= 2 * edge_capacity;
            flow_.add_excess(v, amount);
            if (!state_[v].active) continue;
            total_excess_ += amount;
            const Weight excess = flow_.excess(v);
            if (is_ready(v)) {
                ready_.push_back(v);
            } else if (excess > best_excess) {
                if (best != no_vertex) frontier_.push(best);
                best = v, best_excess = excess;
            } else {
                frontier_.push(v);
            }
        }
        if (best != no_vertex) frontier_.push(best);
        pending_.clear();
    }

    // After a maximum flow to `target` that does not exceed the bound. The target's side of any
    // minimum cut between it and the source is a set that no residual arc enters and that has no
    // excess but the target's (Picard and Queyranne). This lists parts P0, P1, ... such that P0,
    // P0 + P1, ... are a maximal chain of such sides: P0 is what can send to the target, and the
    // others are strong components of the residual graph. It records these nested cuts, and each
    // part becomes a waiting subproblem. For the active vertices, the chain is part of the source.
    void split_off_chain(Vertex target) {
        const Weight flow = flow_.excess(target);
        const auto base = static_cast<Vertex>(members_.size());
        flow_.for_each_reached([&](Vertex v) { members_.push_back(v); });
        detach_part(base, members_.size());
        part_ends_.clear();
        part_ends_.push_back(static_cast<Vertex>(members_.size()));

        // Only a chain of weight lambda is kept. Then a larger side A + B adds to the chain's A a
        // set with w(B) >= lambda. As w(A + B) = w(A) + w(B) - 2 w(A, B), at least half of A's
        // edges, by weight, lead into B. pending_ lists A's edges, and grows.
        Weight undecided = 0;
        for (Offset i = 0, counted = 0; i < pending_.size(); ++i) {
            for (; counted < pending_.size(); ++counted)
                undecided += pending_[counted].edge_capacity;
            if (undecided < flow - undecided) break;
            undecided -= pending_[i].edge_capacity;
            const Vertex neighbor = pending_[i].vertex;
            if (!state_[neighbor].active || stays_with_source(neighbor, flow)) continue;
            const Offset known = part_ends_.size();
            components_.find(context_, flow_, neighbor, members_, part_ends_);
            for (Offset part = known; part < part_ends_.size(); ++part)
                detach_part(part_ends_[part - 1], part_ends_[part]);
        }

        // A lighter cut, if there is one, may span two parts, and would be lost.
        if (part_ends_.size() > 1)
            result_.assumed_lambda = std::max(result_.assumed_lambda, bound_);
        // The outermost cut is recorded first, so P0 has the last node, P1 the one before, ...
        Vertex node = node_;
        for (Offset part = 0; part < part_ends_.size(); ++part) node = record_cut(node, flow);
        // The target, first in P0, joins the source of that part. The others move down one place.
        shared_.node_of[target] = node;
        std::copy(&members_[base] + 1, members_.end(), &members_[base]);
        members_.pop_back();
        for (Vertex part = 0, first = base; part < part_ends_.size(); ++part, --node) {
            const Vertex size = part_ends_[part] - 1 - first;
            if (size > 0) result_.waiting.push_back({size, node, size > size_ / 2});
            first += size;
        }
        contract_into_source(target, shared_.node_of[target]);
    }

    // Closes the edges from members_[first .. last) to the active vertices, none of which can send
    // to it. Their excess stays pending until the chain is complete: the searches for more parts
    // must see only the excess that the maximum flow left.
    void detach_part(Offset first, Offset last) {
        for (Offset i = first; i < last; ++i) state_[members_[i]].active = false;
        for (Offset i = first; i < last; ++i) {
            context_.check_step(steps_++);
            flow_.prefetch_after(i, last, [&](Offset later) { return members_[later]; });
            // The test of the residual capacity only spares a look at state_.
            close_edges(members_[i], [&](Vertex u, Weight residual) {
                return residual == 0 && state_[u].active;
            });
        }
    }

    // Whether v stays out of the chain. It does if excess can reach it, for then any side with v is
    // heavier. If not, all that can send to v extends the chain.
    //
    // The very first step has a shortcut. In a regular graph its flow takes all excess, so no
    // vertex would stay, and the chain would copy the whole graph. But if every neighbour of the
    // source can send to v, the only side with v is all but the source. step() has recorded that,
    // so v stays.
    bool stays_with_source(Vertex v, Weight flow) {
        shortcut_work_ += source_neighbors_.size();
        const bool is_cheap =
            shortcut_work_ + flow_.searched() < shortcut_budget * shared_.vertices.size();
        if (source_neighbors_.empty() || flow < total_excess_ || !is_cheap)
            return flow_.pull_excess(v, 1);
        Array<Vertex> senders;
        for (Vertex u : source_neighbors_)
            if (state_[u].active && u != v) senders.push_back(u);
        return flow_.all_reach(senders, v);
    }

    Context& context_;
    SharedFlowState<Capacity>& shared_;
    VertexState* const state_;
    Preflow<Capacity> flow_;
    StrongComponents components_;
    Frontier frontier_;  // candidates for the next target; some are no longer active
    Random random_;
    const Vertex first_node_;
    const Offset hub_arcs_ = hub_factor * shared_.network.arcs.size() / shared_.vertices.size();
    Weight bound_ = shared_.kernel.bound();
    Offset steps_ = 0, max_searched_ = ~Offset{0}, shortcut_work_ = 0;
    SweepResult result_;
    Array<Vertex>& members_ = result_.members;

    // The current subproblem.
    Vertex node_ = 0;          // the innermost recorded cut around its active vertices
    Vertex size_ = 0;          // when it began
    Weight total_excess_ = 0;  // of its active vertices
    Array<Vertex> ready_;      // candidates that go first, since they should need no search
    Array<Vertex> part_ends_;  // of the chain, in members_
    Array<PendingExcess> pending_;
    Array<OpenEdge> heaviest_;
    Array<Vertex> source_neighbors_;  // empty after the very first step
};

}  // namespace mincut
