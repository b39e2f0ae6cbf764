// Grows a core, a set of vertices to be contracted, in an expander, where other rules find nothing.
//
// In each round, all threads test neighbours of the core (merge_test.hpp). Those that pass are
// merged in together: merging one takes cuts away, so the others' proofs still hold. One of them
// that is a minimum cut by itself becomes a leaf of the cactus.
//
// Where the core has few neighbours, the recursion does better, since it keeps its flow. So a core
// stops when it has outgrown its neighbourhood, or when tests fail, and another follows.
// Cost: O(m) for each thread at most, since the tests have a budget.
#include <cmath>
#include <optional>

#include "graph/sample.hpp"
#include "reduce/merge_test.hpp"
#include "reduce/reductions.hpp"
#include "support/random.hpp"

namespace mincut {
namespace {

// A ball, a neighbourhood or a frontier is large if it holds this share of the vertices.
constexpr Offset large_share = 16;
// A core stops at this multiple of its largest frontier, which in an expander it never reaches.
constexpr Offset max_core_per_frontier = 4;
// Each core costs O(n) to set up, so the reduction ends after so many of under this share.
constexpr int max_small_cores = 2, small_core_share = 64;

// Whether the graph expands around the seed, judged by a breadth-first ball that is cheap to scan.
// A third of it must be frontier, as it is not in a mesh. A large hub and short cycles make the
// recursion quick, so the fewer the threads, the more arcs must lead to new vertices: 5/6 of them
// on one thread, 5/8 on two.
bool expands(const Context& context, const Graph& graph, Vertex seed) {
    constexpr Offset max_ball = 4096, least_hub_degree = 64;
    const Offset large = graph.n() / large_share;
    if (graph.neighbor_count(seed) > std::max(least_hub_degree, large)) return false;
    auto met = Array<std::uint8_t>::zeros(graph.n());
    Array<Vertex> ball(1, seed);
    met[seed] = true;
    Offset scanned = 0, arcs = 0;
    for (; scanned < ball.size() && ball.size() < std::min(max_ball, large); ++scanned) {
        arcs += graph.neighbor_count(ball[scanned]) - 1;
        for (Vertex v : graph.neighbors(ball[scanned]))
            if (!std::exchange(met[v], true)) ball.push_back(v);
    }
    const double least_new_share = 5.0 / (2 * context.threads + 4);
    return 3 * scanned <= 2 * ball.size() && ball.size() >= least_new_share * arcs;
}

class CoreGrowth {
public:
    CoreGrowth(Context& context, Kernel& kernel) : context_(context), kernel_(kernel) {}

    bool is_in_a_core(Vertex v) const { return status_[v] == merged; }

    // Returns the size of the core.
    Offset grow_from(Vertex seed) {
        core_ = Core(graph_.n());
        seed_ = seed, size_ = largest_frontier_ = 0, cut_ = 0;
        add_to_core(Array<Vertex>(1, seed));
        // While the core is a minimum cut, can_merge() cannot hold.
        bool grows = kernel_.degree(seed) > kernel_.bound() || merge_first();
        for (Offset failed = 0; grows && !frontier_.empty();) {
            label_distances();
            const Array<Vertex> batch = next_batch(), passed = test_all(batch);
            mark_as_leaves(passed), add_to_core(passed);
            failed += batch.size() - passed.size();
            grows = size_ <= max_core_per_frontier * largest_frontier_ && failed < size_ &&
                    wasted() < max_wasted();
        }
        while (!frontier_.empty()) status_[frontier_.pop_back()] = outside;
        if (size_ < graph_.n()) kernel_.tighten_upper_bound(cut_);
        return size_;
    }

private:
    enum Status : std::uint8_t { outside, in_frontier, merged };
    struct Worker {
        std::optional<MergeTest> test;
        Array<Vertex> new_frontier;
    };

    MergeTest& test_of(int worker) {
        std::optional<MergeTest>& test = workers_[worker].test;
        return test ? *test : test.emplace(context_, kernel_, core_);
    }

    // Failed tests may cost about one pass over the graph.
    Offset max_wasted() const { return 2 * graph_.m() + MergeTest::least_budget; }
    Offset wasted() {
        Offset sum = 0;
        for (int worker = 0; worker < workers_.size(); ++worker)
            if (const auto& test = workers_[worker].test) sum += test->wasted();
        return sum;
    }

    // A search without labels scans about n / frontier arcs. It may be this much unluckier.
    static constexpr Offset search_slack = 16;
    Offset arcs_per_path() const { return search_slack * graph_.n() / largest_frontier_; }

    // As many as make the labelling cost about what the searches then do.
    Offset label_count() const { return 2 * std::sqrt(1.0 * graph_.n() * frontier_.size()); }

    // Labels pay while the frontier is hard to find by chance, and most of it leads into the core.
    void label_distances() {
        if (frontier_.size() < graph_.n() / large_share && size_ < 2 * frontier_.size())
            core_.label_distances(context_, graph_, {frontier_.begin(), frontier_.end()},
                                  label_count());
    }

    bool merge_first() {
        if (frontier_.empty()) return false;
        label_distances();
        const Vertex both[] = {seed_, frontier_.back()};
        if (!test_of(0).can_merge_first(seed_, both[1], arcs_per_path(), label_count()))
            return false;
        mark_as_leaves(Array<Vertex>::copy_of(both, 2));
        add_to_core(Array<Vertex>(1, frontier_.pop_back()));
        return true;
    }

    // Takes from the frontier the vertices with most edges to the core, by a sample: enough to
    // double the core, but at most a quarter, since the others gain edges to it by waiting.
    Array<Vertex> next_batch() {
        constexpr Offset samples = 64;
        const Offset count = frontier_.size();
        const auto priority = [&](Offset i) {
            return (core_.closeness(frontier_[i]) + 1) * count - i;
        };
        const Offset taken = std::clamp<Offset>(samples * size_ / count, 1, samples / 4);
        const Offset least = sorted_sample(count, samples, priority)[samples - taken];
        const auto is_high = [&](Offset i) { return priority(i) >= least; };
        Array<Vertex> batch = those_of(context_, frontier_, is_high);
        frontier_ = those_of(context_, frontier_, [&](Offset i) { return !is_high(i); });
        return batch;
    }

    Array<Vertex> test_all(const Array<Vertex>& batch) {
        // Tests vary in length, so each thread gets several tasks, and none is long.
        constexpr Offset tasks_per_thread = 8, max_task = 512;
        const Offset count = batch.size();
        const Offset size =
            std::clamp<Offset>(count / (tasks_per_thread * context_.threads), 1, max_task);
        parallel_tasks(context_, (count + size - 1) / size, [&](Offset task, int worker) {
            MergeTest& test = test_of(worker);
            for (Offset i = task * size, end = std::min(count, i + size); i < end; ++i) {
                // A test outlasts a cache miss, so each load is one turn ahead of the next.
                if (i + 4 < end) {
                    __builtin_prefetch(&graph_.offsets[batch[i + 4]]);
                    __builtin_prefetch(&core_.weight_to(batch[i + 4]));
                    graph_.prefetch_row(batch[i + 3]);
                    for (Vertex v : graph_.neighbors(batch[i + 2]))
                        if (!core_.contains(v)) __builtin_prefetch(&graph_.offsets[v]);
                    for (Vertex v : graph_.neighbors(batch[i + 1]))
                        if (!core_.contains(v)) graph_.prefetch_row(v);
                }
                const bool passed =
                    test.wasted() < max_wasted() && test.can_merge(batch[i], arcs_per_path());
                status_[batch[i]] = passed ? merged : outside;
            }
        });
        return those_of(context_, batch, [&](Offset i) { return is_in_a_core(batch[i]); });
    }

    void mark_as_leaves(const Array<Vertex>& vertices) {
        kernel_.remove_leaves(context_, vertices, [&](Offset) { return seed_; });
    }

    void add_to_core(const Array<Vertex>& members) {
        size_ += members.size();
        core_.clear_labels(context_);
        parallel_for(context_, members.size(),
                     [&](Offset i) { core_.add(members[i]), status_[members[i]] = merged; });
        parallel_chunks(context_, members.size(), [&](Offset begin, Offset end, int worker) {
            Weight change = 0;
            for (Offset i = begin; i < end; ++i) {
                if (i + prefetch_distance < end)
                    __builtin_prefetch(&core_.weight_to(members[i + prefetch_distance]));
                for (Vertex v : graph_.prefetch_after(i, end, [&](Offset k) { return members[k]; }))
                    if (!core_.contains(v)) __builtin_prefetch(&core_.weight_to(v));
                change -= core_.weight_to(members[i]);
                graph_.for_each_arc(members[i], [&](Vertex v, Weight weight) {
                    if (core_.contains(v)) return;
                    core_.add_edge_to(v, weight), change += weight;
                    if (load(status_[v]) == outside &&
                        compare_and_swap(status_[v], outside, in_frontier))
                        workers_[worker].new_frontier.push_back(v);
                });
            }
            fetch_add(cut_, change);
        });
        for (int worker = 0; worker < workers_.size(); ++worker) {
            Array<Vertex>& found = workers_[worker].new_frontier;
            frontier_.append(found.data(), found.size()), found.clear();
        }
        largest_frontier_ = std::max(largest_frontier_, frontier_.size());
    }

    Context& context_;
    Kernel& kernel_;
    const Graph& graph_ = kernel_.graph();
    Array<std::uint8_t> status_ = Array<std::uint8_t>::zeros(graph_.n());
    PerWorker<Worker> workers_{context_};

    Core core_;
    Vertex seed_ = 0;
    Offset size_ = 0, largest_frontier_ = 0;
    Weight cut_ = 0;          // around the core
    Array<Vertex> frontier_;  // its neighbours that have not been tested since they got a new edge
};

}  // namespace

void core_flow(Context& context, Kernel& kernel) {
    constexpr int seed_draws = 8;  // if all of them hit a core, little is left outside
    const Vertex n = kernel.graph().n();
    CoreGrowth growth(context, kernel);
    Random random(context.seed + n);
    Vertex seed = kernel.hub();
    for (int small_cores = 0; small_cores < max_small_cores && kernel.bound() > 0;) {
        if (!expands(context, kernel.graph(), seed)) return;
        small_cores += growth.grow_from(seed) <= n / small_core_share;
        for (int i = 0; i < seed_draws && growth.is_in_a_core(seed); ++i) seed = random.below(n);
        if (growth.is_in_a_core(seed)) return;
    }
}

}  // namespace mincut
