// The minimum cut that halves a quantity most evenly: vertices, vertex weights or volume.
//
// Source: Algorithm 2 of the paper. Its two queues are the two ends of a window that slides along
// each chain of the rooted cactus. Ties go to the chain with the greatest leaf below it, then to
// the highest such chain, and there to the first window; so the choice is as canonical as the
// cactus. Cost: linear, on all threads.
// A cactus without blocks stands for a disconnected graph: see halving.hpp.
#pragma once

#include "cactus/cactus.hpp"
#include "graph/graph.hpp"

namespace mincut {

// Side 1 has fewer vertices; of two equal sides it is the one without vertex 0.
struct Cut {
    Array<std::uint8_t> side_of_node;
    Vertex size = 0;  // the vertices on side 1
};

Cut most_balanced_cut(Context& context, const Cactus& cactus);

// `weights` has an entry of 0 or more for each vertex, and their sum fits a Weight. Throws
// InputError if the components of a disconnected graph cannot be grouped provably best.
Cut most_balanced_cut(Context& context, const Cactus& cactus, const Array<Weight>& weights);

Cut lowest_conductance_cut(Context& context, const Cactus& cactus, const Array<Weight>& degrees);

Array<Weight> degrees(Context& context, const Graph& graph);

// Of the vertices on side 0, and of those on side 1.
std::pair<Weight, Weight> side_totals(Context& context, const Cactus& cactus, const Cut& cut,
                                      const Array<Weight>& weights);

// The vertices on side 1, ascending.
Array<Vertex> smaller_side(Context& context, const Cactus& cactus, const Cut& cut);

}  // namespace mincut
