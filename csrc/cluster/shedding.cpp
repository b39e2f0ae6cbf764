#include "cluster/shedding.hpp"

#include <map>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "cluster/rank_flow.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace mincut {
namespace {

// Keys are found up to this multiple of the first lambda. Higher ones take more flow, maybe unused.
constexpr Weight key_range = 8;

// Saving a flow costs a copy and a lock, so its searches must have taken this many budgets.
constexpr Offset budgets_to_save = 8;
// Outdated uses are never removed. Shedding stops, and begins afresh after a new cactus, once the
// lists have grown to this multiple of their first size and the graph's.
constexpr Offset max_growth_of_uses = 4;

// A rank is a degree class, highest degrees first, followed by random bits.
constexpr Rank degree_classes = 128, random_bits = 24;

// Below degree_classes, with four classes to each doubling of the number of neighbours.
Rank degree_class(Vertex count) {
    if (count < 8) return count;
    const int shift = 29 - __builtin_clz(count);
    return 4 * shift + (count >> shift);
}

class Shedding {
public:
    Shedding(Context& context, const Graph& graph, Weight lambda, Weight key_cap,
             Offset search_budget, Parts& parts)
        : context_(context),
          graph_(graph),
          parts_(parts),
          key_cap_(key_cap),
          search_budget_(search_budget),
          lambda_(lambda),
          rank_(graph.n()),
          states_(filled(context, graph.n(), State{key_cap, 0, 0, false, false, false})),
          flows_(context) {
        parallel_chunks(context, graph.n(), [&](Vertex begin, Vertex end, int) {
            Random random(context.seed + begin);
            for (Vertex v = begin; v < end; ++v) {
                const Rank high = degree_classes - degree_class(graph.neighbor_count(v));
                rank_[v] = parts.part_of[v] ? removed
                                            : high << random_bits | random.below(1 << random_bits);
            }
        });
        root_ = static_cast<Vertex>(std::min_element(rank_.begin(), rank_.end()) - rank_.begin());
        rank_[root_] = 0;
        stale_ = parallel_filter(context, graph.n(), [&](Vertex v) { return rank_[v] != removed; });
        size_ = static_cast<Vertex>(stale_.size());
        uses_.resize(1);
    }

    void run(const Threshold& threshold) {
        update_keys();
        const Offset most_uses = max_growth_of_uses * (uses_.size() + graph_.targets.size());
        while (!by_key_.empty() && uses_.size() < most_uses) {
            auto& [key, vertices] = *by_key_.begin();
            if (threshold.is_beaten(key, size_)) return;
            if (are_exact(key, vertices)) {
                if (!find_sides(key, vertices)) return;
                by_key_.erase(by_key_.begin());
                remove_sides();
            }
            update_keys();
        }
    }

private:
    struct State {
        Weight key;  // `key_cap_` stands for that or more
        std::uint32_t first_use;
        std::uint32_t version : 29, stale : 1, saved : 1, is_lower_bound : 1;
    };
    struct Use {  // of a vertex, by one version of the flow from `source`
        Vertex source;
        std::uint32_t version, next;
    };
    // The flow from `source` uses a vertex; if that is the source itself, its key has changed.
    struct Update {
        Vertex source, used;
    };
    // A flow that is much shorter than the search for it was, and so is worth repairing.
    struct Saved {
        RankFlow::Saved flow;
        Offset steps = 0;
    };
    using Ranked = std::uint64_t;  // a rank, then a vertex

    RankFlow& flow_of(int worker) {
        if (!flows_[worker]) flows_[worker].emplace(context_, graph_, rank_);
        return *flows_[worker];
    }

    void update_keys() {
        // A flow is the work of about 16 items of an ordinary loop.
        const Offset batch = std::max<Offset>(context_.grain / 16, 1);
        parallel_tasks(context_, (stale_.size() + batch - 1) / batch, [&](Offset task, int worker) {
            Array<Update>& found = updates_[worker];
            found.clear();
            for (Offset i = task * batch; i < std::min(stale_.size(), (task + 1) * batch); ++i)
                if (stale_[i] != root_) update_key(stale_[i], flow_of(worker), found);
            const std::lock_guard lock(mutex_);
            for (const Update& update : found) apply(update);
        });
        stale_.clear();
    }

    void update_key(Vertex v, RankFlow& flow, Array<Update>& found) {
        State& state = states_[v];
        state.stale = false;
        Saved saved = take_saved(v);
        if (saved.flow.empty() || !flow.repair(v, state.key, saved.flow)) {
            const Offset before = flow.steps();
            // A maximum flow never grows. A quarter above lambda, a key is seldom needed soon.
            const Weight cap = state.is_lower_bound ? key_cap_ : state.key,
                         required = lambda_ + lambda_ / 4 + 1;
            const auto [key, is_lower_bound] = flow.find(v, required, cap, search_budget_);
            saved.steps = flow.steps() - before;
            ++state.version, state.is_lower_bound = is_lower_bound;
            if (std::exchange(state.key, key) != key && key < key_cap_) found.push_back({v, v});
        }
        for (Vertex used : flow.newly_used())
            if (used != v) found.push_back({v, used});

        if (saved.steps < budgets_to_save * search_budget_) return;
        saved.flow = flow.save();
        if (2 * saved.flow.size() > saved.steps) return;
        state.saved = true;
        const std::lock_guard lock(mutex_);
        saved_[v] = std::move(saved);
    }

    Saved take_saved(Vertex v) {
        if (!states_[v].saved) return {};
        states_[v].saved = false;
        const std::lock_guard lock(mutex_);
        return std::move(saved_.extract(v).mapped());
    }

    void apply(Update update) {
        const auto [source, used] = update;
        if (used == source)
            return by_key_[states_[source].key].push_back(Ranked{rank_[source]} << 32 | source);
        if (uses_.size() > ~std::uint32_t{0}) throw std::bad_alloc();
        uses_.push_back({source, states_[source].version, states_[used].first_use});
        states_[used].first_use = static_cast<std::uint32_t>(uses_.size() - 1);
    }

    // Drops from `vertices` those that no longer have the least key, and invalidates those for
    // which it is only a lower bound. Returns whether there were none of the latter.
    bool are_exact(Weight key, Array<Ranked>& vertices) {
        Offset kept = 0;
        for (Ranked ranked : vertices) {
            const auto v = static_cast<Vertex>(ranked);
            if (parts_.part_of[v] != 0 || states_[v].key != key) continue;
            vertices[kept++] = ranked;
            lambda_ = std::max(lambda_, key);
            if (states_[v].is_lower_bound) take_saved(v), invalidate(v);
        }
        vertices.resize(kept);
        return stale_.empty();
    }

    // Gives each side a part. Returns false, with nothing changed, if step 3 may not apply.
    bool find_sides(Weight lambda, Array<Ranked>& sources) {
        std::sort(sources.begin(), sources.end());
        RankFlow& flow = flow_of(0);
        Vertex count = parts_.count;
        sides_.clear();
        for (Ranked ranked : sources) {
            const auto source = static_cast<Vertex>(ranked);
            if (parts_.part_of[source] != 0) continue;
            const Offset first = sides_.size();
            flow.find(source, lambda + 1, lambda + 1, search_budget_);
            flow.append_largest_side(sides_);
            if (lambda > 0 && is_a_third(sides_.size() - first, size_)) {
                for (Vertex v : sides_) parts_.part_of[v] = 0;
                return false;
            }
            for (Offset i = first; i < sides_.size(); ++i) parts_.part_of[sides_[i]] = count;
            ++count;
        }
        parts_.count = count;
        return true;
    }

    void invalidate(Vertex v) {
        if (parts_.part_of[v] != 0 || states_[v].stale) return;
        states_[v].stale = true;
        stale_.push_back(v);
    }

    void remove_sides() {
        for (Vertex v : sides_) {
            context_.check_step(--size_);
            take_saved(v);
            const Rank mine = std::exchange(rank_[v], removed);
            for (Vertex u : graph_.neighbors(v))
                if (rank_[u] > mine) invalidate(u);
            for (auto i = states_[v].first_use; i; i = uses_[i].next)
                if (states_[uses_[i].source].version == uses_[i].version)
                    invalidate(uses_[i].source);
        }
    }

    Context& context_;
    const Graph& graph_;
    Parts& parts_;
    const Weight key_cap_;
    const Offset search_budget_;
    Weight lambda_;  // the highest key that has been the least
    Vertex root_, size_;
    Array<Rank> rank_;
    Array<State> states_;
    Array<Use> uses_;                         // linked lists, which end at 0
    std::map<Weight, Array<Ranked>> by_key_;  // also under their former keys
    std::unordered_map<Vertex, Saved> saved_;
    std::mutex mutex_;  // for the last three, and each first_use
    Array<Vertex> stale_, sides_;
    PerWorker<std::optional<RankFlow>> flows_;
    PerWorker<Array<Update>> updates_{context_};
};

}  // namespace

void keep_shedding(Context& context, const Graph& graph, Weight lambda, const Threshold& threshold,
                   Offset search_budget, Parts& parts) {
    const Weight ceiling = threshold.ceiling(graph.n());
    const Weight highest_key = lambda > ceiling / key_range ? ceiling : lambda * key_range;
    Shedding(context, graph, lambda, highest_key + 1, search_budget, parts).run(threshold);
}

}  // namespace mincut
