// Checks that each cut of a cactus weighs lambda in a graph. It proves neither that no cut is
// missing nor that none is lighter. It uses no reduction and no flow. With the solver it shares
// only the graph, RangeMinimum (to build cacti) and root_cactus (just to number empty nodes).
#pragma once

#include "cactus/cactus.hpp"
#include "graph/graph.hpp"
#include "support/context.hpp"

namespace mincut {

struct WrongCut {
    Array<Vertex> side;   // the vertices of its smaller side; none if all cuts are right
    Array<Vertex> edges;  // the ends of its tree edge, or of its two cycle edges; none for lambda 0
    Weight weight = 0;
};

// A cut of the valid cactus that does not weigh `lambda` in the graph, whose vertex v lies in
// node_of[v]. The choice does not depend on threads. Cost: O(n + m).
WrongCut find_wrong_cut(Context& context, const Graph& graph, const Array<Vertex>& node_of,
                        const Cactus& cactus, Weight lambda);

}  // namespace mincut
