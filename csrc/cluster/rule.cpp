#include "cluster/rule.hpp"

#include "cactus/rooted.hpp"
#include "query/best_cut.hpp"
#include "query/node_totals.hpp"

namespace mincut {
namespace {

// The centre is the deepest node with most of the vertices at or below it.
Parts shed_branches(Context& context, const Cactus& cactus) {
    const RootedCactus rooted = root_cactus(context, cactus);
    Array<Vertex> below = node_sizes(context, cactus);
    rooted.accumulate(below);
    Vertex centre = 0;
    for (Vertex x : rooted.order)
        if (below[x] > cactus.n() / 2) centre = x;

    Array<Vertex> part(cactus.nodes);
    Vertex count = 1;
    part[0] = centre == 0 ? 0 : count++;
    for (Vertex c = 0; c < rooted.chain_count(); ++c) {
        const Vertex branch = rooted.top[c] == centre ? count++ : part[rooted.top[c]];
        for (Vertex x : rooted.chain(c)) part[x] = x == centre ? 0 : branch;
    }
    auto part_of = [&](Vertex v) { return part[cactus.node_of[v]]; };
    return {tabulate<Vertex>(context, cactus.n(), part_of), count, true};
}

}  // namespace

Parts divide(Context& context, const Cactus& cactus) {
    if (cactus.lambda == 0) return {cactus.node_of.copy(), cactus.nodes};
    const Cut cut = most_balanced_cut(context, cactus);
    if (!is_a_third(cut.size, cactus.n())) return shed_branches(context, cactus);
    auto side_of = [&](Vertex v) { return cut.side_of_node[cactus.node_of[v]]; };
    return {tabulate<Vertex>(context, cactus.n(), side_of), 2};
}

}  // namespace mincut
