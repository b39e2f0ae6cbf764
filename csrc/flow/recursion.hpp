// Lambda and the minimum cuts, by the recursion of Nagamochi, Nakao and Ibaraki (3.2), run from a
// work list and in place.
//
// A subproblem is a set of vertices, with all others contracted into its source. A step sends flow
// from the source to one target. If more than the bound arrives, the target joins the source. If
// not, the strong components of the residual graph are a chain of parts, whose prefixes are minimum
// cuts. The part at the source carries on, and each of the others becomes a subproblem.
// Invariant: each minimum cut has been recorded, crosses a recorded one, or lies in a subproblem.
//
// The reductions that pay inside the recursion are part of every step. A target joins without a
// search if it holds more excess than the bound (HeavyEdge, and the certificate), or if most of its
// weight goes to the source (ImbalancedVertex, degree one and two); it may then be a leaf.
//
// Subproblems share nothing, so they go to different threads, in rounds. One that is too large for
// a thread is first divided: the vertices that separate its low from its high numbers are the first
// targets, and no minimum cut that is left then spans the two halves.
//
// Cost: a step costs what its searches touch, and the parts that it splits off. A part with most of
// its parent's vertices takes a random target first, unless the parent is the whole graph. With
// probability 1/2 the chain to that target leaves no piece above half the size, so a vertex is
// split off O(log n) times in expectation.
#pragma once

#include "flow/selection.hpp"

namespace mincut {

// About as many vertices of a sparse network as fit in a core's cache. One thread solves a network
// of this size, and neighbours whose numbers are this close need no renumbering. Tests lower it.
inline constexpr Vertex usual_cache_vertices = 16384;

// Sums over all threads, with the work before a restart.
struct FlowStatistics {
    Offset searched_vertices = 0;
    Offset divisions = 0;
    Offset undivided_restarts = 0;  // after a division that made the searches too long
};

// Lowers the kernel's bound to lambda. The tree is a maximal family of minimum cuts of its graph
// that do not cross, provided that kept_all_cuts() still holds. Adds to `statistics`.
CutTree find_cuts(Context& context, Kernel& kernel, EdgeSelection selection, Vertex cache_vertices,
                  FlowStatistics& statistics);

}  // namespace mincut
