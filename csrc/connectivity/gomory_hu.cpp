#include "connectivity/gomory_hu.hpp"

#include <optional>

#include "flow/preflow.hpp"
#include "graph/contract.hpp"
#include "graph/union_find.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace mincut {
namespace {

struct Subproblem {
    Graph graph;
    Array<Vertex> terminal;  // for each vertex, which it is in the whole graph; or no_vertex
    Vertex source;
};

// Depth first, so that each is near the excess that the one before has left.
Array<Vertex> order_targets(Context& context, const Graph& graph, const Array<Vertex>& terminal,
                            Vertex source) {
    Array<Vertex> targets, stack(Offset{graph.n()} + 1);
    auto met = Array<std::uint8_t>::zeros(graph.n());
    const auto search_from = [&](Vertex root) {
        stack[0] = root;
        for (Vertex height = !std::exchange(met[root], true); height > 0;) {
            const Vertex v = stack[--height];
            context.check_step(v);
            if (terminal[v] != no_vertex) targets.push_back(v);
            if (height >= 4) graph.prefetch_row(stack[height - 4]);
            for (Vertex u : graph.neighbors(v)) {
                __builtin_prefetch(&graph.offsets[u]);
                stack[height] = u, height += !std::exchange(met[u], true);
            }
        }
    };
    search_from(source);
    for (Vertex v = 0; v < graph.n(); ++v) search_from(v);
    return targets;
}

// Works through one subproblem.
template <class Capacity>
class Division {
public:
    Division(Context& context, const Graph& graph, Network<Capacity>& network,
             Array<Vertex> terminal, Weight k, UnionFind& components)
        : context_(context),
          graph_(graph),
          terminal_(std::move(terminal)),
          k_(k),
          components_(components),
          flow_(context, network, graph.n()),
          settled_(context, graph.n()) {
        flow_.expect_shortage();
    }

    // Returns the subproblems that remain.
    std::vector<Subproblem> run(Vertex source, const Array<Vertex>& targets) {
        source_ = source, source_name_ = terminal_[source];
        join(source);
        for (Offset i = 0; i < targets.size(); ++i) {
            context_.check_step(i);
            if (terminal_[targets[i]] == no_vertex) continue;
            if (cut_off_ > graph_.n() / 2) {
                put_off_rest();
                break;
            }
            if (flow_.pull_excess(targets[i], k_))
                join(targets[i]);
            else
                cut_off(targets[i]);
        }
        return std::move(remaining_);
    }

private:
    void join(Vertex v) {
        components_.unite(source_name_, std::exchange(terminal_[v], no_vertex));
        settled_.unite(source_, v);
        flow_.close_edges(
            v, [](Vertex, Weight) { return true; },
            [&](Vertex u, Weight residual, Weight) { flow_.add_excess(u, residual); });
    }

    void cut_off(Vertex target) {
        side_.clear();
        Vertex terminals = 0;
        flow_.for_each_reached([&](Vertex v) {
            side_.push_back(v);
            terminals += terminal_[v] != no_vertex;
        });
        if (terminals > 1) remaining_.push_back(subproblem_of_side());
        for (Vertex v : side_) terminal_[v] = no_vertex, settled_.unite(target, v);
        cut_off_ += side_.size();
    }

    // Its source is the target, which is first in the side. Its last vertex stands for the rest.
    Subproblem subproblem_of_side() {
        const auto rest = static_cast<Vertex>(side_.size());
        if (place_.empty()) place_ = Array<Vertex>(graph_.n(), no_vertex);
        for (Vertex i = 0; i < rest; ++i) place_[side_[i]] = i;
        Subproblem result{{}, Array<Vertex>(rest + 1, no_vertex), 0};
        Graph& graph = result.graph;
        const auto add_arc = [&](Vertex to, Weight weight) {
            if (weight > 0) graph.targets.push_back(to), graph.weights.push_back(weight);
        };
        auto leaving = Array<Weight>::zeros(rest);
        for (Vertex i = 0; i < rest; ++i) {
            context_.check_step(i);
            result.terminal[i] = terminal_[side_[i]];
            graph_.for_each_arc(side_[i], [&](Vertex u, Weight weight) {
                if (place_[u] == no_vertex)
                    leaving[i] += weight;
                else
                    add_arc(place_[u], weight);
            });
            add_arc(rest, leaving[i]);
            graph.offsets.push_back(graph.targets.size());
        }
        for (Vertex i = 0; i < rest; ++i) add_arc(i, leaving[i]), place_[side_[i]] = no_vertex;
        graph.offsets.push_back(graph.targets.size());
        return result;
    }

    // Searches would now spend most of their time in sides that are cut off, so those are
    // contracted. That loses the flow.
    void put_off_rest() {
        const Partition classes = settled_.classes(context_);
        Subproblem rest{contract(context_, graph_, classes),
                        Array<Vertex>(classes.count, no_vertex), classes.class_of[source_]};
        for (Vertex v = 0; v < graph_.n(); ++v) rest.terminal[classes.class_of[v]] = terminal_[v];
        rest.terminal[rest.source] = source_name_;
        remaining_.push_back(std::move(rest));
    }

    Context& context_;
    const Graph& graph_;
    Array<Vertex> terminal_;  // no_vertex once it is settled
    const Weight k_;
    UnionFind& components_;
    Preflow<Capacity> flow_;

    Vertex source_ = 0, source_name_ = 0;
    UnionFind settled_;   // the source, and each side that is cut off
    Offset cut_off_ = 0;  // the sum of the sizes of those sides
    Array<Vertex> side_, place_;
    std::vector<Subproblem> remaining_;
};

std::vector<Subproblem> divide(Context& context, const Graph& graph, Array<Vertex> terminal,
                               Vertex source, bool is_nested, Weight k, UnionFind& components) {
    // The order and the network each take a pass on one thread, so they are made side by side.
    Array<Vertex> targets;
    const auto run = [&](auto capacity) {
        std::optional<Network<decltype(capacity)>> network;
        const auto prepare = [&](std::size_t part, Context& own) {
            if (part == 0)
                targets = order_targets(own, graph, terminal, source);
            else
                network.emplace(own, graph, Layout(), k);
        };
        parallel_long_tasks(context, 2, prepare);
        // In place of the source, a random first target halves deeply nested cuts, as in quicksort.
        if (is_nested)
            targets[0] = targets[Random(context.seed + terminal[source]).below(targets.size())];
        return Division(context, graph, *network, std::move(terminal), k, components)
            .run(source, targets);
    };
    return k <= std::numeric_limits<std::int32_t>::max() / 2 ? run(std::int32_t{})
                                                             : run(std::int64_t{});
}

// A source in a small pocket would have nearly all of the graph cut off, to start again. So of the
// hub and some random terminals, this takes the one with the greatest degrees around it.
Vertex choose_source(Context& context, const Graph& graph, const Array<Weight>& degree, Weight k) {
    constexpr std::size_t tries = 16, ball_size = 256;  // some 100 microseconds in all
    const auto terminals =
        parallel_filter(context, graph.n(), [&](Vertex v) { return degree[v] >= k; });
    auto met = Array<std::uint8_t>::zeros(graph.n());
    const auto volume_around = [&](Vertex center) {
        Array<Vertex> ball(1, center);
        met[center] = true;
        for (std::size_t i = 0; i < ball.size(); ++i)
            for (Vertex v : graph.neighbors(ball[i])) {
                if (ball.size() == ball_size) break;
                if (!std::exchange(met[v], true)) ball.push_back(v);
            }
        Weight volume = 0;
        for (Vertex v : ball) volume += degree[v], met[v] = false;
        return volume;
    };
    Vertex best = *std::max_element(terminals.begin(), terminals.end(),
                                    [&](Vertex u, Vertex v) { return degree[u] < degree[v]; });
    Weight most = volume_around(best);
    Random random(context.seed);
    for (std::size_t i = 0; i < std::min(tries, terminals.size()); ++i) {
        const Vertex v = terminals[random.below(terminals.size())];
        if (const Weight volume = volume_around(v); volume > most) best = v, most = volume;
    }
    return best;
}

}  // namespace

Partition divide_by_flows(Context& context, const Graph& graph, Weight k) {
    UnionFind components(context, graph.n());
    // A vertex of lower degree than k is a component by itself.
    const auto degree =
        tabulate<Weight>(context, graph.n(), [&](Vertex v) { return graph.degree(v); });
    const auto is_terminal = [&](Vertex v) { return degree[v] >= k; };
    if (parallel_sum<Vertex>(context, graph.n(), is_terminal) < 2)
        return components.classes(context);

    auto terminal = tabulate<Vertex>(context, graph.n(),
                                     [&](Vertex v) { return is_terminal(v) ? v : no_vertex; });
    const Vertex source = choose_source(context, graph, degree, k);
    std::vector<Subproblem> round =
        divide(context, graph, std::move(terminal), source, false, k, components);
    while (!round.empty()) {
        std::vector<std::vector<Subproblem>> found(round.size());
        parallel_long_tasks(context, round.size(), [&](std::size_t i, Context& own) {
            Subproblem task = std::move(round[i]);
            found[i] =
                divide(own, task.graph, std::move(task.terminal), task.source, true, k, components);
        });
        round.clear();
        for (std::vector<Subproblem>& more : found)
            std::move(more.begin(), more.end(), std::back_inserter(round));
    }
    return components.classes(context);
}

}  // namespace mincut
