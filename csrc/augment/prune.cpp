#include "augment/prune.hpp"

#include "augment/light_cuts.hpp"
#include "augment/linked_graph.hpp"
#include "support/parallel.hpp"

namespace mincut::augment {

Links chosen_links(Context& context, const Links& links, const Chosen& chosen) {
    const auto taken = parallel_filter(context, links.size(), [&](Vertex j) { return chosen[j]; });
    return gather(context, links, taken);
}

void prune(Context& context, const Graph& graph, const Links& links, const Rows& rows,
           Weight target, Chosen& chosen) {
    // An estimate. It shares the work between flows and solves, and never changes the result.
    constexpr Offset steps_per_edge_of_a_solve = 32;
    Chosen is_needed = Chosen::zeros(links.size());
    for (Vertex r = 0; r < rows.count(); ++r)
        if (rows.unmet(r, chosen) == 0)
            for (Vertex j : rows[r]) is_needed[j] = true;
    const auto taken = parallel_filter(context, links.size(), [&](Vertex j) { return chosen[j]; });
    Array<Vertex> suspects =  // places in `taken`; the last is tried first
        parallel_filter(context, taken.size(), [&](Vertex i) { return !is_needed[taken[i]]; });
    if (suspects.empty()) return;
    const Links own = chosen_links(context, links, chosen);
    std::sort(suspects.begin(), suspects.end(), [&](Vertex i, Vertex j) {
        return std::pair(own[i].weight, i) < std::pair(own[j].weight, j);
    });

    LinkedGraph linked(context, graph, own);
    const Offset solve_cost = steps_per_edge_of_a_solve * (graph.m() + own.size());
    for (Offset next_solve = solve_cost; !suspects.empty();) {
        if (linked.steps() < next_solve) {
            const Vertex i = suspects.pop_back();
            linked.take_out(i);
            chosen[taken[i]] = !linked.carries(own[i], target);
            if (chosen[taken[i]]) linked.put_in(i, own[i]);
            continue;
        }
        const Graph mended = with_links(context, graph, chosen_links(context, links, chosen));
        const Cactus tight = cuts_below(context, mended, target + 1);
        suspects = those_of(context, suspects, [&](Offset k) {
            return tight.node_of[own[suspects[k]].u] == tight.node_of[own[suspects[k]].v];
        });
        next_solve = linked.steps() + solve_cost;
    }
}

}  // namespace mincut::augment
