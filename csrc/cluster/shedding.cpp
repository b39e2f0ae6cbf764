#include "cluster/shedding.hpp"

#include <map>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "cluster/local_flow.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace mincut {
namespace {

// Keys up to this multiple of the first lambda are found. Higher ones take more flow, maybe in
// vain.
constexpr Weight key_range = 8;

// Below 128, with four steps to each doubling.
Rank coarse(Vertex count) {
    if (count < 8) return count;
    const int shift = 29 - __builtin_clz(count);
    return 4 * shift + (count >> shift);
}

class Shedding {
public:
    Shedding(Context& context, const Graph& graph, Weight lambda, Weight enough, Parts& parts)
        : context_(context),
          graph_(graph),
          parts_(parts),
          enough_(enough),
          level_(lambda),
          rank_(graph.n()),
          states_(
              tabulate<State>(context, graph.n(),
                              [&](Vertex) { return State{enough, 0, 0, false, false, false}; })),
          flows_(context) {
        parallel_chunks(context, graph.n(), [&](Vertex begin, Vertex end, int) {
            Random random(context.seed + begin);
            for (Vertex v = begin; v < end; ++v) {
                const Rank tier = 128 - coarse(graph.neighbor_count(v));
                rank_[v] = parts.part_of[v] ? removed : tier << 24 | random.below(1 << 24);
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
        // Outdated uses are never collected; starting afresh does that.
        const Offset most_uses = 4 * (uses_.size() + graph_.targets.size());
        while (!by_key_.empty() && uses_.size() < most_uses) {
            auto& [key, holders] = *by_key_.begin();
            if (threshold.is_beaten(key, size_)) return;
            if (are_exact(key, holders)) {
                if (!find_sides(key, holders)) return;
                by_key_.erase(by_key_.begin());
                remove_sides();
            }
            update_keys();
        }
    }

private:
    struct State {
        Weight key;  // `enough_` stands for that or more
        std::uint32_t first_use;
        std::uint32_t version : 29, stale : 1, saved : 1, cut_short : 1;
    };
    struct Use {  // of a vertex, by one version of the flow from `source`
        Vertex source;
        std::uint32_t version, next;
    };
    // The flow from `source` passes a vertex; if that is the source itself, its key has changed.
    struct Finding {
        Vertex source, passed;
    };
    // A flow that is much shorter than the search for it was, and so is worth mending.
    struct Saved {
        Array<LocalFlow::Carried> flow;
        Offset steps = 0;
    };
    using Ranked = std::uint64_t;  // a rank, then a vertex

    LocalFlow& flow_of(int worker) {
        if (!flows_[worker]) flows_[worker].emplace(context_, graph_, rank_);
        return *flows_[worker];
    }

    void update_keys() {
        const Offset batch = std::max<Offset>(context_.grain / 16, 1);
        parallel_tasks(context_, (stale_.size() + batch - 1) / batch, [&](Offset task, int worker) {
            Array<Finding>& found = findings_[worker];
            found.clear();
            for (Offset i = task * batch; i < std::min(stale_.size(), (task + 1) * batch); ++i)
                if (stale_[i] != root_) update_key(stale_[i], flow_of(worker), found);
            const std::lock_guard lock(mutex_);
            for (const Finding& finding : found) note(finding);
        });
        stale_.clear();
    }

    void update_key(Vertex v, LocalFlow& flow, Array<Finding>& found) {
        State& state = states_[v];
        state.stale = false;
        Saved saved = take_saved(v);
        if (saved.flow.empty() || !flow.mend(v, state.key, saved.flow)) {
            const Offset before = flow.steps();
            // A maximum flow never grows.
            const auto [key, cut_short] =
                flow.send(v, level_ + level_ / 4 + 1, state.cut_short ? enough_ : state.key);
            saved.steps = flow.steps() - before;
            ++state.version, state.cut_short = cut_short;
            if (std::exchange(state.key, key) != key && key < enough_) found.push_back({v, v});
        }
        for (Vertex passed : flow.newly_passed()) found.push_back({v, passed});

        if (saved.steps < context_.grain / 16) return;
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

    void note(Finding finding) {
        const auto [source, passed] = finding;
        if (passed == source)
            return by_key_[states_[source].key].push_back(Ranked{rank_[source]} << 32 | source);
        if (uses_.size() > ~std::uint32_t{0}) throw std::bad_alloc();
        uses_.push_back({source, states_[source].version, states_[passed].first_use});
        states_[passed].first_use = static_cast<std::uint32_t>(uses_.size() - 1);
    }

    // Strikes out those who no longer hold the least key, and has flows that were cut short
    // renewed.
    bool are_exact(Weight key, Array<Ranked>& holders) {
        Offset kept = 0;
        for (Ranked ranked : holders) {
            const auto v = static_cast<Vertex>(ranked);
            if (parts_.part_of[v] != 0 || states_[v].key != key) continue;
            holders[kept++] = ranked;
            level_ = std::max(level_, key);
            if (states_[v].cut_short) take_saved(v), disturb(v);
        }
        holders.resize(kept);
        return stale_.empty();
    }

    // Gives each side a part. Returns false, with nothing changed, if step 3 may not apply.
    bool find_sides(Weight lambda, Array<Ranked>& sources) {
        std::sort(sources.begin(), sources.end());
        LocalFlow& flow = flow_of(0);
        Vertex count = parts_.count;
        leaving_.clear();
        for (Ranked ranked : sources) {
            const auto source = static_cast<Vertex>(ranked);
            if (parts_.part_of[source] != 0) continue;
            const Offset first = leaving_.size();
            flow.send(source, lambda + 1, lambda + 1);
            flow.append_largest_side(leaving_);
            if (lambda > 0 && is_a_third(leaving_.size() - first, size_)) {
                for (Vertex v : leaving_) parts_.part_of[v] = 0;
                return false;
            }
            for (Offset i = first; i < leaving_.size(); ++i) parts_.part_of[leaving_[i]] = count;
            ++count;
        }
        parts_.count = count;
        return true;
    }

    void disturb(Vertex v) {
        if (parts_.part_of[v] != 0 || states_[v].stale) return;
        states_[v].stale = true;
        stale_.push_back(v);
    }

    void remove_sides() {
        for (Vertex v : leaving_) {
            context_.check_step(--size_);
            take_saved(v);
            const Rank mine = std::exchange(rank_[v], removed);
            for (Vertex u : graph_.neighbors(v))
                if (rank_[u] > mine) disturb(u);
            for (auto i = states_[v].first_use; i; i = uses_[i].next)
                if (states_[uses_[i].source].version == uses_[i].version) disturb(uses_[i].source);
        }
    }

    Context& context_;
    const Graph& graph_;
    Parts& parts_;
    const Weight enough_;
    Weight level_;  // the highest key that has been the least
    Vertex root_, size_;
    Array<Rank> rank_;
    Array<State> states_;
    Array<Use> uses_;                         // linked lists, which end at 0
    std::map<Weight, Array<Ranked>> by_key_;  // also under their former keys
    std::unordered_map<Vertex, Saved> saved_;
    std::mutex mutex_;  // for the last three, and each first_use
    Array<Vertex> stale_, leaving_;
    PerWorker<std::optional<LocalFlow>> flows_;
    PerWorker<Array<Finding>> findings_{context_};
};

}  // namespace

void keep_shedding(Context& context, const Graph& graph, Weight lambda, const Threshold& threshold,
                   Parts& parts) {
    const Weight ceiling = threshold.ceiling(graph.n());
    const Weight highest_key = lambda > ceiling / key_range ? ceiling : lambda * key_range;
    Shedding(context, graph, lambda, highest_key + 1, parts).run(threshold);
}

}  // namespace mincut
