// The growing set of vertices of core_flow.cpp, and how near each other vertex is to it.
#pragma once

#include "graph/graph.hpp"
#include "support/parallel.hpp"

namespace mincut {

class Core {
public:
    // A byte for each vertex, so that a search finds it in the cache: 0 if it is far, a distance
    // label that rises to `nearest` towards the core, `nearest` plus at most its number of edges to
    // the core if it has any, or `member`. An expander has fewer levels than `nearest`.
    using Closeness = std::uint8_t;
    static constexpr Closeness nearest = 16, member = 255;

    explicit Core(Vertex n = 0)
        : closeness_(Array<Closeness>::zeros(n)), weight_to_(Array<Weight>::zeros(n)) {}

    Closeness closeness(Vertex v) const { return load(closeness_[v]); }
    bool contains(Vertex v) const { return closeness(v) == member; }
    bool is_adjacent(Vertex v) const { return closeness(v) > nearest; }
    // Of the edges from v to the core: a lower bound on their number, and their weight.
    int least_edges_to(Vertex v) const { return closeness(v) - nearest; }
    const Weight& weight_to(Vertex v) const { return weight_to_[v]; }

    // Any thread may call these, once the labels are cleared: first all add, then all add_edge_to.
    void add(Vertex v) { closeness_[v] = member; }
    void add_edge_to(Vertex v, Weight weight) {
        store(closeness_[v], std::clamp(closeness(v) + 1, nearest + 1, member - 1));
        fetch_add(weight_to_[v], weight);
    }

    // Labels about `count` vertices by their distance from `goals`. A search that meets a label can
    // head straight for a goal, so that it is as short as a bidirectional search.
    void label_distances(Context& context, const Graph& graph, Span<Vertex> goals, Offset count) {
        // Threads take few vertices at a time, and at times label one twice.
        const Offset task = context.grain / 32 + 1;
        clear_labels(context);
        std::atomic<Offset> labelled{0};
        for (int label = nearest; !goals.empty() && labelled < count;
             label = std::max(label - 1, 1)) {
            std::vector<Array<Vertex>> found((goals.size() - 1) / task + 1);
            parallel_tasks(context, found.size(), [&](Offset t, int) {
                Array<Vertex> mine;
                const Offset end = std::min(goals.size(), (t + 1) * task);
                for (Offset i = t * task; i < end && labelled + mine.size() < count; ++i) {
                    graph.prefetch_after(i, end, [&](Offset k) { return goals[k]; });
                    for (Vertex v : graph.neighbors(goals[i]))
                        if (closeness(v) == 0) store(closeness_[v], label), mine.push_back(v);
                }
                labelled += mine.size();
                found[t] = std::move(mine);
            });
            const Array<Vertex>& level = levels_.emplace_back(joined(context, found));
            goals = {level.begin(), level.end()};
        }
    }
    void clear_labels(Context& context) {
        for (const Array<Vertex>& level : std::exchange(levels_, {}))
            parallel_for(context, level.size(), [&](Offset i) { store(closeness_[level[i]], 0); });
    }

private:
    Array<Closeness> closeness_;
    Array<Weight> weight_to_;
    std::vector<Array<Vertex>> levels_;  // of the labelled vertices
};

}  // namespace mincut
