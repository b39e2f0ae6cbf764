// The canonical numbering described in cactus.hpp. Cost: linear.
#pragma once

#include "cactus/cactus.hpp"

namespace mincut {

// Needs a cactus in normal form. Empty nodes that lie on no block are dropped.
void number_canonically(Context& context, Cactus& cactus);

}  // namespace mincut
