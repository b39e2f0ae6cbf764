#include "query/best_cut.hpp"

#include <tuple>

#include "cactus/tour.hpp"
#include "query/halving.hpp"
#include "query/node_totals.hpp"
#include "support/range_minimum.hpp"

namespace mincut {
namespace {

// The nodes that a tour visits from the time `begin` until just before `end`.
struct Window {
    Weight lighter = -1;  // of the two sides
    Vertex begin = 0, end = 0;
};

// The first of the best windows on a chain. before[t] is the weight visited before the time t.
template <class T>
Window best_window(const CactusTour::Chain& chain, const Array<T>& before) {
    const Weight total = before.back();
    Window best;
    for (Vertex first = 0, last = 1; best.lighter < total / 2;) {
        const Vertex begin = chain.time(first), end = chain.time(last);
        const Weight inside = before[end] - before[begin], outside = total - inside;
        if (first < last && std::min(inside, outside) > best.lighter)
            best = {std::min(inside, outside), begin, end};
        if (last < chain.size && (first == last || inside <= outside))
            ++last;
        else if (inside <= outside || ++first == chain.size)
            break;
    }
    return best;
}

// For each time: the complement of the node's number, if it is on one block only.
Array<Vertex> leaves_in_time(Context& context, const Cactus& cactus, const CactusTour& tour) {
    auto leaves = filled(context, tour.duration(), no_vertex);
    parallel_for(context, cactus.block_count(), [&](Vertex block) {
        const CactusTour::Chain chain = tour.chain(block);
        for (Vertex i = 0; i < chain.size; ++i)
            leaves[chain.time(i)] = ~chain.node(i) | -Vertex{chain.time(i + 1) > chain.time(i) + 1};
    });
    return leaves;
}

template <class T>
Sides halve_connected(Context& context, const Cactus& cactus, const Array<T>& weights) {
    const CactusTour tour(context, cactus, cactus.node_of[0]);
    auto before = filled<T>(context, tour.duration() + 1, 0);
    parallel_for(context, cactus.nodes, [&](Vertex x) { before[tour.visit(x)] = weights[x]; });
    parallel_scan<T>(
        context, before.size(), [&](Offset t) { return before[t]; }, [](T) {},
        [&](Offset t, T sum) { before[t] = sum; });

    const Array<Vertex> leaves = leaves_in_time(context, cactus, tour);
    const RangeMinimum least_leaf(context, leaves);
    struct Candidate {
        Window window;
        std::tuple<Weight, Vertex, Vertex> merit{-1, 0, 0};
    };
    PerWorker<Candidate> best(context);
    parallel_chunks(context, cactus.block_count(), [&](Vertex first, Vertex last, int worker) {
        Candidate& mine = best[worker];
        for (Vertex block = first; block < last; ++block) {
            const CactusTour::Chain chain = tour.chain(block);
            const Vertex begin = chain.time(0), end = chain.time(chain.size);
            if (Weight(before[end] - before[begin]) < mine.window.lighter) continue;
            const Window window = best_window(chain, before);
            if (window.lighter < mine.window.lighter) continue;
            const std::tuple merit(window.lighter, ~least_leaf(begin, end), end - begin);
            if (merit > mine.merit) mine = {window, merit};
        }
    });
    for (int worker = 1; worker < best.size(); ++worker)
        if (best[worker].merit > best[0].merit) best[0] = best[worker];
    const Window window = best[0].window;
    return tabulate<std::uint8_t>(context, cactus.nodes, [&](Vertex x) {
        return tour.visit(x) - window.begin < window.end - window.begin;
    });
}

// Makes side 1 the smaller one, as Cut requires.
Cut oriented(Context& context, const Cactus& cactus, Sides sides) {
    const Vertex n = cactus.n();
    const Vertex size =
        parallel_sum<Vertex>(context, n, [&](Vertex v) { return sides[cactus.node_of[v]]; });
    if (size > n - size || (size == n - size && sides[cactus.node_of[0]]))
        for (std::uint8_t& side : sides) side ^= 1;
    return {std::move(sides), std::min(size, n - size)};
}

Array<Weight> node_weights(Context& context, const Cactus& cactus, const Array<Weight>& weights) {
    return node_totals<Weight>(context, cactus, [&](Vertex v) { return weights[v]; });
}

// Counts of vertices are always small enough for an exact answer.
template <class Counts>
Sides halve_by_count(Context& context, const Cactus& cactus, Counts counts) {
    const auto sizes = node_totals<Weight>(context, cactus, counts);
    return halve(context, sizes, Effort::unbounded).value();
}

}  // namespace

Cut most_balanced_cut(Context& context, const Cactus& cactus) {
    return oriented(context, cactus,
                    cactus.lambda == 0
                        ? halve_by_count(context, cactus, [](Vertex) { return 1; })
                        : halve_connected(context, cactus, node_sizes(context, cactus)));
}

Cut most_balanced_cut(Context& context, const Cactus& cactus, const Array<Weight>& weights) {
    Array<Weight> totals = node_weights(context, cactus, weights);
    if (cactus.lambda > 0)
        return oriented(context, cactus, halve_connected(context, cactus, totals));
    std::optional<Sides> sides = halve(context, totals, Effort::bounded);
    if (!sides)
        throw InputError("the best grouping of " + std::to_string(cactus.nodes) +
                             " components cannot be found exactly with vertex weights of so many "
                             "digits",
                         0, "round the weights, or use {largest_component:True}");
    return oriented(context, cactus, std::move(*sides));
}

Cut lowest_conductance_cut(Context& context, const Cactus& cactus, const Array<Weight>& degrees) {
    if (cactus.lambda > 0) return most_balanced_cut(context, cactus, degrees);
    std::optional<Sides> sides =
        halve(context, node_weights(context, cactus, degrees), Effort::bounded);
    // Even volumes are only a preference here: any cut with edges on both sides has conductance 0.
    if (!sides) sides = halve_by_count(context, cactus, [&](Vertex v) { return degrees[v] > 0; });
    return oriented(context, cactus, std::move(*sides));
}

Array<Weight> degrees(Context& context, const Graph& graph) {
    return tabulate<Weight>(context, graph.n(), [&](Vertex v) { return graph.degree(v); });
}

std::pair<Weight, Weight> side_totals(Context& context, const Cactus& cactus, const Cut& cut,
                                      const Array<Weight>& weights) {
    const auto on_side1 = parallel_sum<Weight>(context, cactus.n(), [&](Vertex v) {
        return weights[v] * cut.side_of_node[cactus.node_of[v]];
    });
    const auto all =
        parallel_sum<Weight>(context, cactus.n(), [&](Vertex v) { return weights[v]; });
    return {all - on_side1, on_side1};
}

Array<Vertex> smaller_side(Context& context, const Cactus& cactus, const Cut& cut) {
    return parallel_filter(context, cactus.n(),
                           [&](Vertex v) { return cut.side_of_node[cactus.node_of[v]]; });
}

}  // namespace mincut
