#include "flow/recursion.hpp"

#include "flow/network.hpp"
#include "flow/strong_components.hpp"
#include "graph/components.hpp"
#include "support/random.hpp"

namespace mincut {
namespace {

template <class Room>
class Recursion {
public:
    Recursion(Context& context, Kernel& kernel, EdgeSelection selection)
        : context_(context),
          kernel_(kernel),
          layout_(context, kernel.graph()),
          network_(context, kernel.graph(), layout_, kernel.bound() + 1),
          components_(kernel.graph().n()),
          frontier_(context, kernel, layout_, selection),
          random_(context.seed),
          first_bound_(kernel.bound()),
          bound_(kernel.bound()),
          targets_(tabulate<Target>(context, kernel.graph().n(),
                                    [&](Vertex v) {
                                        const Weight degree = kernel.degree(layout_.vertex_at(v));
                                        return Target{degree, 0, degree == bound_};
                                    })),
          size_(kernel.graph().n()) {
        tree_.node_of = Array<Vertex>(size_);
    }

    CutTree run() {
        join(frontier_.first_source(), 0);
        sweep();
        while (!work_.empty()) begin(work_.pop_back()), sweep();
        return without_needless_nodes();
    }

private:
    struct Subproblem {
        Vertex size;  // its vertices are the last of members_
        Vertex node;  // of its source; also its name as an owner
        bool large;
    };
    struct Debt {
        Vertex to;
        Weight amount, capacity;
    };
    struct Target {
        Weight lead;    // of its open edges over those to the source
        Vertex owner;   // its subproblem, until it joins a source
        bool lightest;  // its degree is the first bound
    };

    void begin(const Subproblem& next) {
        name_ = source_node_ = next.node, size_ = next.size, excess_ = 0;
        const Vertex* const members = members_.end() - size_;
        const Vertex pivot = members[random_.below(size_)];
        Vertex richest = pivot;
        for (Vertex i = 0; i < size_; ++i) {
            const Weight excess = network_.excess(members[i]);
            if (excess > network_.excess(richest)) richest = members[i];
            if (excess > 0) frontier_.push(members[i]);
            excess_ += excess;
        }
        frontier_.push(richest);
        members_.resize(members_.size() - size_);
        if (next.large) step(pivot);
    }

    // Each connected piece of a subproblem holds excess when it begins, and a step pushes all
    // neighbours of what it takes away. So the frontier runs out only when nothing is left.
    void sweep() {
        while (!ready_.empty() || !frontier_.empty()) {
            context_.check_step(steps_++);
            const Vertex target = ready_.empty() ? frontier_.pop() : ready_.pop_back();
            if (targets_[target].owner == name_) step(target);
        }
    }

    void step(Vertex target) {
        if (excess_ <= bound_) source_node_ = record_cut(source_node_, excess_);
        const Target& known = targets_[target];
        if (known.lead < 0)
            join(target, known.lightest ? record_cut(source_node_, first_bound_) : source_node_);
        else if (network_.gather(target, bound_ + 1))
            join(target, source_node_);
        else
            split(target);
    }

    Vertex record_cut(Vertex parent, Weight weight) {
        if (weight < bound_) kernel_.lower_bound(bound_ = weight);
        weight_.push_back(weight);
        return tree_.add_child(parent);
    }

    void join(Vertex v, Vertex node) {
        targets_[v].owner = no_vertex;
        tree_.node_of[v] = node;
        excess_ -= network_.excess(v);
        owe_all_neighbors(v);
        pay_debts();
    }

    auto debtor() {
        return [this](Vertex v, Weight amount, Weight capacity) {
            __builtin_prefetch(&targets_[v]);
            debts_.push_back({v, amount, capacity});
        };
    }

    void owe_all_neighbors(Vertex v) {
        network_.close_edges(v, [](Vertex, Weight) { return true; }, debtor());
    }

    void pay_debts() {
        Vertex richest = no_vertex;
        Weight most = -1;
        for (const auto [v, amount, capacity] : debts_) {
            targets_[v].lead -= 2 * capacity;
            network_.credit(v, amount);
            if (targets_[v].owner != name_) continue;
            network_.advertise(v);
            excess_ += amount;
            const Weight excess = network_.excess(v);
            if (excess > bound_ || targets_[v].lead < 0) {
                ready_.push_back(v);
            } else if (excess > most) {
                if (richest != no_vertex) frontier_.push(richest);
                richest = v, most = excess;
            } else {
                frontier_.push(v);
            }
        }
        if (richest != no_vertex) frontier_.push(richest);
        debts_.clear();
    }

    // Cuts members_[first .. last) off from the rest. The debts wait until the chain is complete,
    // so that the flow to the target stays a maximum flow.
    void close_part(Offset first, Offset last) {
        for (Offset i = first; i < last; ++i) targets_[members_[i]].owner = no_vertex;
        for (Offset i = first; i < last; ++i) {
            context_.check_step(steps_++);
            if (i + 16 < last)
                network_.prefetch_start(members_[i + 16]), network_.prefetch_row(members_[i + 8]);
            network_.close_edges(
                members_[i],
                [&](Vertex u, Weight room) { return room == 0 && targets_[u].owner == name_; },
                debtor());
        }
    }

    void split(Vertex target) {
        const Weight flow = network_.excess(target);
        const auto base = static_cast<Vertex>(members_.size());
        network_.for_each_reached([&](Vertex v) { members_.push_back(v); });
        close_part(base, members_.size());
        ends_.clear();
        ends_.push_back(static_cast<Vertex>(members_.size()));

        // A larger minimum cut holds a neighbour of the chain so far, one that no excess can reach.
        for (Offset d = 0; d < debts_.size(); ++d) {
            const Vertex neighbor = debts_[d].to;
            if (targets_[neighbor].owner != name_ || network_.gather(neighbor, 1)) continue;
            const Offset known = ends_.size();
            components_.find(context_, network_, members_, ends_);
            for (Offset part = known; part < ends_.size(); ++part)
                close_part(ends_[part - 1], ends_[part]);
        }

        // The target, which is the first member, joins the source of its own part at once.
        std::copy(&members_[base] + 1, members_.end(), &members_[base]);
        members_.pop_back();
        Vertex node = source_node_;
        for (Offset part = 0; part < ends_.size(); ++part) node = record_cut(node, flow);
        if (ends_.size() > 1) kernel_.rely_on_bound();
        tree_.node_of[target] = node;
        for (Vertex part = 0, first = base; part < ends_.size(); ++part, --node) {
            const Vertex last = ends_[part] - 1;
            for (Vertex i = first; i < last; ++i) targets_[members_[i]].owner = node;
            // Once is no sign of nesting: the first source is often a minimum cut by itself.
            const bool large = name_ != 0 && last - first > size_ / 2;
            if (first < last) work_.push_back({last - first, node, large});
            first = last;
        }
        excess_ -= flow;
        owe_all_neighbors(target);
        pay_debts();
    }

    // Drops the cuts that a lighter one has outdone, and the second record of a cut.
    CutTree without_needless_nodes() {
        const Vertex nodes = tree_.nodes();
        auto& parent = tree_.parent;
        auto branches = Array<std::uint8_t>::zeros(nodes);  // up to 2; a vertex counts as 2
        for (Vertex x : tree_.node_of) branches[x] = 2;
        for (Vertex x = nodes - 1; x > 0; --x) {
            const int more = weight_[x] == bound_ ? 1 : branches[x];
            branches[parent[x]] =
                static_cast<std::uint8_t>(std::min(branches[parent[x]] + more, 2));
        }
        CutTree result;
        Array<Vertex>& name = parent;  // each entry is read once, just before it is replaced
        name[0] = 0;
        for (Vertex x = 1; x < nodes; ++x) {
            const bool needed = weight_[x] == bound_ && branches[x] == 2;
            name[x] = needed ? result.add_child(name[parent[x]]) : name[parent[x]];
        }
        result.node_of = tabulate<Vertex>(context_, tree_.node_of.size(), [&](Vertex v) {
            return name[tree_.node_of[layout_.place_of(v)]];
        });
        return result;
    }

    Context& context_;
    Kernel& kernel_;
    const Layout layout_;
    Network<Room> network_;
    StrongComponents components_;
    Frontier frontier_;
    Random random_;
    const Weight first_bound_;
    Weight bound_;
    Offset steps_ = 0;

    CutTree tree_;                // every parent has a lower number than its child
    Array<Weight> weight_{1, 0};  // of each node's cut

    Array<Subproblem> work_;
    Array<Vertex> members_;  // of the waiting subproblems
    Array<Target> targets_;

    // The subproblem at hand. The excess in it is the weight of the cut around its source.
    Vertex name_ = 0, source_node_ = 0, size_;
    Weight excess_ = 0;
    Array<Vertex> ready_;  // targets that seem to need no search
    Array<Vertex> ends_;   // of the chain's parts in members_
    Array<Debt> debts_;
};

}  // namespace

CutTree find_cuts(Context& context, Kernel& kernel, EdgeSelection selection) {
    if (connected_components(context, kernel.graph()).count > 1) {
        kernel.lower_bound(0);
        return {};
    }
    if (kernel.bound() < 1 << 29) return Recursion<std::int32_t>(context, kernel, selection).run();
    return Recursion<Weight>(context, kernel, selection).run();
}

}  // namespace mincut
