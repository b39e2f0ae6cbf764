// The crossing edges of any cut of a CutList, at a cost that follows their number and not the
// size of a side, which on a long path would make the whole list quadratic.
//
// The arcs of the critical edges are sorted by the place of their tail. A segment tree over them
// knows the range of the heads' places, so a search enters only where an arc leaves the interval.
// Cost: O(log a) for each edge found among a arcs.
#pragma once

#include "graph/groups.hpp"
#include "query/crossing_edges.hpp"
#include "query/cut_list.hpp"

namespace mincut {

class EdgeIndex {
public:
    EdgeIndex(Context& context, const Graph& graph, const Cactus& cactus, const CutList& cuts);

    // Ascending.
    void crossing(Interval cut, Array<CutEdge>& found) const;

private:
    Array<CutEdge> edges_;
    Groups arcs_at_;         // each place; edge e has the arcs 2e and 2e + 1
    Array<Interval> heads_;  // tree node i has children 2i and 2i + 1; the second half is the arcs
};

}  // namespace mincut
