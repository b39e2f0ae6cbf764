#include "augment/light_cuts.hpp"

#include "cactus/rooted.hpp"
#include "flow/solver.hpp"

namespace mincut::augment {

Vertex SetTree::add(Vertex inside, Weight cut) {
    parent.push_back(inside), weight.push_back(cut);
    return checked_node(parent.size() - 1);
}

Cactus cuts_below(Context& context, const Graph& graph, Weight target) {
    Solver solver(context, graph);
    solver.kernel().tighten_upper_bound(target - 1);
    do solver.find_cuts(context);
    while (solver.restart_if_incomplete(context));
    return solver.cactus(context);
}

CactusSets sets_of(Context& context, const Cactus& cactus) {
    CactusSets result;
    SetTree& sets = result.tree;
    auto set_of_node = Array<Vertex>::zeros(cactus.nodes);
    if (cactus.lambda == 0) {
        for (Vertex& set : set_of_node) set = sets.add(0, 0);
    } else {
        const RootedCactus rooted = root_cactus(context, cactus);
        for (Vertex c = 0; c < rooted.chain_count(); ++c) {
            Vertex above = set_of_node[rooted.top[c]];
            if (const auto length = static_cast<Vertex>(rooted.chain(c).size() + 1); length > 2)
                result.cycles.push_back({above = sets.add(above, cactus.lambda), length});
            for (Vertex x : rooted.chain(c)) set_of_node[x] = sets.add(above, cactus.lambda);
        }
    }
    sets.set_of = gather(context, set_of_node, cactus.node_of);
    return result;
}

}  // namespace mincut::augment
