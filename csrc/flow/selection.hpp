// Which edge the next flow problem is about (3.2.1).
//
// One end is always the source, the vertex that all earlier steps of a subproblem have contracted,
// for then the last flow can be kept. So a strategy picks the first source, and ranks the vertices
// next to the source.
#pragma once

#include "flow/layout.hpp"
#include "reduce/kernel.hpp"
#include "reduce/max_adjacency.hpp"

namespace mincut {

enum class EdgeSelection {
    sweep,           // the vertex reached last, where the excess of the last flow lies
    heavy,           // most neighbours
    weighted_heavy,  // highest weighted degree
    central,         // nearest the middle of a long shortest path
    random,
};

// The priority of the vertex at each place of the layout. Empty for `sweep`.
Array<Weight> vertex_priorities(Context& context, const Kernel& kernel, const Layout& layout,
                                EdgeSelection selection);

// The candidates for the next target: a stack without priorities, and otherwise a heap.
class Frontier {
public:
    explicit Frontier(const Array<Weight>& priority) : priority_(priority) {}

    bool empty() const { return stack_.empty() && heap_.empty(); }
    // A vertex may be pushed many times, and is popped as often.
    void push(Vertex v) { priority_.empty() ? stack_.push_back(v) : heap_.push(v, priority_[v]); }
    Vertex pop() { return priority_.empty() ? stack_.pop_back() : heap_.pop(); }

private:
    const Array<Weight>& priority_;
    Array<Vertex> stack_;
    HeapQueue heap_;
};

}  // namespace mincut
