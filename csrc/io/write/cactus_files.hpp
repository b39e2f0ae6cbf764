// The cactus as a file. docs/cactus.md describes each format. The bytes do not depend on the
// number of threads, and each function ends with a flush.
#pragma once

#include "cactus/cactus.hpp"
#include "graph/names.hpp"
#include "io/text/text.hpp"

namespace mincut {

struct Document {
    const Cactus* cactus;
    const Names* names;
    int decimals;              // a weight w stands for w / 10^decimals
    const std::uint8_t* side;  // for each node, 1 on the chosen cut's smaller side; or null
};

void write_json(Context& context, Sink sink, const Document& document);
void write_graphml(Context& context, Sink sink, const Document& document);
void write_dot(Context& context, Sink sink, const Document& document);

}  // namespace mincut
