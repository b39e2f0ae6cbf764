#include "flow/solver.hpp"

#include "cactus/build.hpp"
#include "flow/bridges.hpp"
#include "graph/components.hpp"

namespace mincut {

void Solver::find_cuts(Context& context, EdgeSelection selection, bool bridges) {
    if (kernel_->bound() == 1 && bridges)
        cuts_ = find_bridges(context, *kernel_);
    else if (kernel_->bound() > 0)
        cuts_ = mincut::find_cuts(context, *kernel_, selection, cache_vertices, statistics);
}

bool Solver::restart_if_incomplete(Context& context) {
    const Weight lambda = kernel_->bound();
    if (lambda == 0 || kernel_->kept_all_cuts()) return false;
    cuts_ = {};
    kernel_.emplace(context, graph_, lambda);
    return true;
}

Cactus Solver::cactus(Context& context) {
    if (const Weight lambda = kernel_->bound())
        return build_cactus(context, graph_, kernel_->reinsert(context, std::move(cuts_)), lambda);
    Partition components = connected_components(context, graph_);
    Cactus cactus;
    cactus.nodes = components.count;
    cactus.node_of = std::move(components.class_of);
    return cactus;
}

}  // namespace mincut
