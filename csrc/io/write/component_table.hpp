// The component of each vertex, as a table with a header.
#pragma once

#include "graph/graph.hpp"
#include "graph/names.hpp"
#include "io/text/text.hpp"

namespace mincut {

void write_components(Context& context, Sink sink, const Partition& components, const Names& names,
                      bool csv);

}  // namespace mincut
