// What follows the reductions: the cuts of the kernel, a restart if need be, and the cactus.
//
//     Solver solver(context, graph);
//     do {
//         ... any reductions on solver.kernel() ...
//         solver.find_cuts(context);
//     } while (solver.restart_if_incomplete(context));
//     Cactus cactus = solver.cactus(context);
//
// The loop runs at most twice, since the second kernel starts with lambda as its bound.
#pragma once

#include <optional>

#include "cactus/cactus.hpp"
#include "flow/recursion.hpp"

namespace mincut {

class Solver {
public:
    // The graph has two or more vertices, and must outlive the solver.
    Solver(Context& context, const Graph& graph) : graph_(graph) {
        kernel_.emplace(context, graph, max_total_weight);
    }

    Kernel& kernel() { return *kernel_; }

    // Lowers the kernel's bound to lambda. A bound of 1 needs no flows, unless `bridges` is off.
    void find_cuts(Context& context, EdgeSelection selection = EdgeSelection::sweep,
                   bool bridges = true);

    // Starts from the whole graph again if minimum cuts may have been lost: some step took the
    // bound for lambda, and then a lighter cut turned up.
    bool restart_if_incomplete(Context& context);

    // For a disconnected graph, a node for each component. Call it once.
    Cactus cactus(Context& context);

    Vertex cache_vertices = usual_cache_vertices;
    FlowStatistics statistics;  // of all calls to find_cuts

private:
    const Graph& graph_;
    std::optional<Kernel> kernel_;
    CutTree cuts_;
};

}  // namespace mincut
