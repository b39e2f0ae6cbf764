// Sets of vertices as JSON: {"sets": [[names], ...]}, with a line for each. Ends with a flush.
#pragma once

#include "graph/groups.hpp"
#include "graph/names.hpp"
#include "io/text/text.hpp"

namespace mincut {

void write_vertex_sets(Context& context, Sink sink, const Groups& sets, const Names& names);

}  // namespace mincut
