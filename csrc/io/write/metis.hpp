// A graph as a METIS file, with edge weights if it has any. Ends with a flush.
#pragma once

#include "graph/graph.hpp"
#include "io/text/text.hpp"
#include "support/context.hpp"

namespace mincut {

void write_metis(Context& context, Sink sink, const Graph& graph);

}  // namespace mincut
