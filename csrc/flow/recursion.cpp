#include "flow/recursion.hpp"

#include <array>

#include "flow/sweep.hpp"
#include "graph/components.hpp"
#include "graph/sample.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

// A division scatters the source, which can make every later search long. That is likely if a flow
// needs many paths, so there is none if the bound exceeds this multiple of the lightest edge.
constexpr Weight max_paths = 6;
// The work starts again, undivided, if removing a separator or solving a half searches more than so
// many vertices for each one in the subproblem: about three times what a mesh needs.
constexpr Offset separator_search_budget = 8, half_search_budget = 32;
// One thread removes a separator, so it may hold only a quarter of the vertices, and a few more so
// that the smallest graphs can be divided.
constexpr Offset max_separator(Offset vertices) { return vertices / 4 + 16; }
// The path to the first separator holds at most this share of the vertices, as in a mesh.
constexpr Offset path_share = 16;
// Small subproblems are packed into about this many tasks for each thread, to balance the load.
constexpr Offset tasks_per_thread = 8;

// Waiting subproblems that go to one thread.
struct Task {
    Span<Subproblem> subproblems;
    Span<Vertex> members;
};

// A number that about `share` of the vertices lie below. The sample leaves an error of about 2%.
Vertex quantile(const Array<Vertex>& vertices, double share) {
    std::array<Vertex, 1024> sample;
    Random random(vertices.size());
    for (Vertex& v : sample) v = vertices[random.below(vertices.size())];
    const auto found = sample.begin() + static_cast<int>(share * sample.size());
    std::nth_element(sample.begin(), found, sample.end());
    return *found;
}

// Whether most edges join distant numbers, in a graph of several times the cache's size.
bool is_scattered(const Graph& graph, Offset cache_vertices) {
    return graph.n() >= 4 * cache_vertices && commonest(graph.n(), [&](Vertex v) {
               const Span<Vertex> row = graph.neighbors(v);
               const Vertex u = row[scramble(v) % row.size()];
               return std::max(u, v) - std::min(u, v) > cache_vertices;
           });
}

template <class Capacity>
class Recursion {
public:
    // A subproblem of more than `max_task` vertices is divided, if `may_divide` and that is cheap.
    Recursion(Context& context, SharedFlowState<Capacity>& shared, Offset max_task, bool may_divide)
        : context_(context), shared_(shared), max_task_(max_task), may_divide_(may_divide) {}

    CutTree run() {
        std::vector<SweepResult> results(1);
        results[0] = start();
        is_first_sweep_ = false;
        collect_cuts(results[0]);
        for (std::vector<Task> tasks; !(tasks = pack(results)).empty();) results = run_round(tasks);
        return minimum_cuts();
    }

private:
    SweepResult start() {
        Sweep<Capacity> sweep(context_, shared_, n_, nodes());
        sweep.begin_whole_graph();
        if (n_ <= max_task_)
            sweep.finish_all();
        else
            divide(context_, sweep,
                   parallel_filter(context_, n_, [&](Vertex v) { return active(v); }));
        return sweep.take_result();
    }

    // All sweeps of a round number their cuts from the same node. Afterwards they are renumbered.
    std::vector<SweepResult> run_round(const std::vector<Task>& tasks) {
        std::vector<SweepResult> results(tasks.size());
        const Vertex first = nodes();
        parallel_long_tasks(context_, tasks.size(), [&](std::size_t t, Context& context) {
            results[t] = run_task(context, tasks[t], first);
        });
        for (std::size_t t = 0; t < tasks.size(); collect_cuts(results[t++])) {
            const Vertex shift = nodes() - first;
            if (shift == 0) continue;
            const auto renumber = [=](Vertex& node) { node += node >= first ? shift : 0; };
            for (Vertex& node : results[t].parent) renumber(node);
            for (Subproblem& part : results[t].waiting) renumber(part.node);
            parallel_for(context_, tasks[t].members.size(),
                         [&](Offset i) { renumber(shared_.node_of[tasks[t].members[i]]); });
        }
        return results;
    }

    SweepResult run_task(Context& context, const Task& task, Vertex first_node) {
        const Span<Vertex> members = task.members;
        Sweep<Capacity> sweep(context, shared_, members.size(), first_node);
        sweep.add_waiting(task.subproblems, members);
        if (has_divided_)
            sweep.set_search_budget(half_search_budget *
                                    std::max<Offset>(members.size(), max_task_));
        if (members.size() <= max_task_) {
            sweep.finish_all();
        } else {
            sweep.begin_next();
            divide(context, sweep,
                   those_of(context, members, [&](Offset i) { return active(members[i]); }));
        }
        return sweep.take_result();
    }

    // Turns the current subproblem, whose active vertices are `rest`, into two waiting ones, if few
    // vertices separate its low from its high numbers. Otherwise solves it on this thread.
    void divide(Context& context, Sweep<Capacity>& sweep, const Array<Vertex>& rest) {
        if (rest.size() <= max_task_) return sweep.postpone(rest);
        const Weight paths = (shared_.kernel.bound() - 1) / shared_.network.lightest_edge + 1;
        if (!may_divide_ || paths > max_paths) return sweep.finish_current();
        const Offset tasks = (rest.size() - 1) / max_task_ + 1;
        const Vertex middle = quantile(rest, static_cast<double>(tasks / 2) / tasks);
        auto separator = those_of(context, rest, [&](Offset i) {
            const bool low = rest[i] < middle;
            bool crosses = rest[i] == middle;
            sweep.flow().for_each_neighbor(rest[i],
                                           [&](Vertex u) { crosses |= (u < middle) != low; });
            return crosses;
        });
        if (separator.size() > max_separator(rest.size())) return sweep.finish_current();
        if (is_first_sweep_) append_path(middle, separator);
        has_divided_ = true;
        fetch_add(shared_.statistics.divisions, 1);
        sweep.set_search_budget(separator_search_budget * rest.size());
        sweep.remove_separator(std::move(separator));
        for (const bool low : {true, false})
            sweep.postpone(those_of(context, rest, [&](Offset i) {
                return (rest[i] < middle) == low && active(rest[i]);
            }));
    }

    // Flow to a distant separator takes several searches of the whole graph, on one thread. Along a
    // path of targets it moves by short ones. This appends a path from the first source, whose
    // numbers approach `goal`, if that ends within few steps.
    void append_path(Vertex goal, Array<Vertex>& targets) const {
        const auto distance = [=](Vertex v) { return std::max(v, goal) - std::min(v, goal); };
        const Offset before = targets.size();
        for (Vertex v = shared_.first_source(); targets.size() - before < n_ / path_share;) {
            Vertex nearest = v;
            for (Vertex u : shared_.kernel.graph().neighbors(shared_.layout.vertex_at(v)))
                if (u = shared_.layout.place_of(u); distance(u) < distance(nearest)) nearest = u;
            if (nearest == v) return;
            if (active(v = nearest)) targets.push_back(v);
        }
        targets.resize(before);
    }

    // Small subproblems go together, and the largest tasks come first.
    std::vector<Task> pack(const std::vector<SweepResult>& results) const {
        std::vector<Task> tasks;
        for (const SweepResult& result : results) {
            const Vertex* members = result.members.begin();
            for (const Subproblem& part : result.waiting) {
                if (&part == result.waiting.begin() ||
                    tasks.back().members.size() + part.size > max_task_ / tasks_per_thread)
                    tasks.push_back({{&part, &part}, {members, members}});
                tasks.back().subproblems.last = &part + 1;
                tasks.back().members.last = members += part.size;
            }
        }
        std::sort(tasks.begin(), tasks.end(),
                  [](const Task& a, const Task& b) { return a.members.size() > b.members.size(); });
        return tasks;
    }

    bool active(Vertex v) const { return shared_.vertices[v].active; }
    Vertex nodes() const { return checked_node(parent_.size()); }

    void collect_cuts(SweepResult& result) {
        parent_.append(result.parent.data(), result.parent.size());
        weight_.append(result.weight.data(), result.weight.size());
        result.parent = {}, result.weight = {};
        shared_.kernel.rely_on(result.assumed_lambda);
    }

    // Drops the recorded cuts above lambda, and each that has the same side as its only child.
    CutTree minimum_cuts() {
        const Weight lambda = shared_.kernel.bound();
        // Up to 2; a vertex counts as 2, and a heavier cut as its own branches.
        auto branches = filled<std::uint8_t>(context_, nodes(), 0);
        parallel_for(context_, n_, [&](Vertex v) {
            if (std::uint8_t& count = branches[shared_.node_of[v]]; !load(count)) store(count, 2);
        });
        parallel_for(context_, nodes() - 1, [&](Vertex i) {
            if (weight_[i + 1] == lambda) count_up_to_two(branches[parent_[i + 1]]);
        });
        auto heavier =
            parallel_filter(context_, nodes(), [&](Vertex x) { return weight_[x] > lambda; });
        while (!heavier.empty()) {
            const Vertex x = heavier.pop_back();
            branches[parent_[x]] = std::min(branches[parent_[x]] + branches[x], 2);
        }

        const auto is_dropped = [&](Vertex x) -> bool {
            return (x > 0) & ((weight_[x] > lambda) | (branches[x] < 2));
        };
        CutTree result;
        Array<Vertex> name(nodes());
        parallel_scan<Vertex>(
            context_, nodes(), [&](Vertex x) { return !is_dropped(x); },
            [&](Vertex count) { result.add_nodes(count - 1); },
            [&](Vertex x, Vertex before) { name[x] = before; });
        for (Vertex x : parallel_filter(context_, nodes(), is_dropped)) name[x] = name[parent_[x]];
        parallel_for(context_, nodes(), [&](Vertex x) {
            if (x > 0 && !is_dropped(x)) result.parent[name[x]] = name[parent_[x]];
        });
        result.node_of = tabulate<Vertex>(context_, n_, [&](Vertex v) {
            return name[shared_.node_of[shared_.layout.place_of(v)]];
        });
        return result;
    }

    Context& context_;
    SharedFlowState<Capacity>& shared_;
    const Offset max_task_;
    const bool may_divide_;
    bool is_first_sweep_ = true;  // it runs alone, on the whole graph
    std::atomic<bool> has_divided_{false};
    const Vertex n_ = shared_.kernel.graph().n();

    // For each cut so far. A parent has a lower number than its child.
    Array<Vertex> parent_{1, no_vertex};
    Array<Weight> weight_{1, 0};
};

template <class Capacity>
CutTree recurse(Context& context, Kernel& kernel, EdgeSelection selection, Vertex cache_vertices,
                FlowStatistics& statistics) {
    const Graph& graph = kernel.graph();
    const Layout layout =
        is_scattered(graph, cache_vertices) ? Layout(context, graph, 0) : Layout();
    // An eighth more than a thread's share, so that an uneven half is not divided again.
    const Offset share = (Offset{graph.n()} + graph.n() / 8) / context.threads;
    const Offset max_task = std::max<Offset>(share, cache_vertices);
    for (bool may_divide = true;; may_divide = false) {
        try {
            SharedFlowState<Capacity> shared(context, kernel, layout, selection, statistics);
            return Recursion<Capacity>(context, shared, max_task, may_divide).run();
        } catch (const SearchBudgetExceeded&) {
            ++statistics.undivided_restarts;
        }
    }
}

}  // namespace

CutTree find_cuts(Context& context, Kernel& kernel, EdgeSelection selection, Vertex cache_vertices,
                  FlowStatistics& statistics) {
    if (connected_components(context, kernel.graph()).count > 1) {
        kernel.tighten_upper_bound(0);
        return {};
    }
    // 32 bits save a quarter of the arcs' memory, and must hold twice a capacity of bound + 1.
    const auto run = kernel.bound() < 1 << 29 ? recurse<std::int32_t> : recurse<Weight>;
    return run(context, kernel, selection, cache_vertices, statistics);
}

}  // namespace mincut
