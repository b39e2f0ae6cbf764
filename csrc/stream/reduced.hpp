// The result of streaming a graph.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace mincut {

// Contracting the classes in `edges` gives the kernel.
struct Reduced {
    Partition classes;
    Graph edges;  // on all the vertices, with just the edges between different classes
};

// Leaves only the component with most vertices, the first of equal ones, and returns its vertices.
// `components` gets the number that there were.
Array<Vertex> keep_largest_component(Context& context, Partition& classes, Graph& edges,
                                     Vertex& components);

}  // namespace mincut
