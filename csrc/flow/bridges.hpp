// The minimum cuts of a graph with lambda = 1 are its bridges of weight 1.
// Method: Tarjan's depth-first search. Cost: O(m).
#pragma once

#include "kernel/kernel.hpp"

namespace mincut {

// The tree of the bridges of weight 1 in the kernel's graph. If there is one, the bound becomes 1.
CutTree find_bridges(Context& context, Kernel& kernel);

}  // namespace mincut
