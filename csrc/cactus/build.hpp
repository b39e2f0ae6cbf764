// From a maximal family of minimum cuts that do not cross to the cactus, in normal form.
//
// An empty node with three neighbours is a triangle: its three branches are joined pairwise by
// weight lambda / 2. Let two triangles be neighbours, one with outer branches A and B, the other
// with C and D. They are parts of one cycle exactly when the edges between A and C weigh
// lambda / 2 or nothing, for then A + C or A + D is a minimum cut that crosses the one between
// them. Cost: linear in the tree, and near-linear in the edges below neighbouring triangles.
#pragma once

#include "cactus/cactus.hpp"
#include "cactus/cut_tree.hpp"
#include "graph/graph.hpp"

namespace mincut {

Cactus build_cactus(Context& context, const Graph& graph, CutTree tree, Weight lambda);

}  // namespace mincut
