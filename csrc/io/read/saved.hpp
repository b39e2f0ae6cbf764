// A cactus that comes from a file, and so may be anything at all.
#pragma once

#include "cactus/cactus.hpp"
#include "graph/names.hpp"

namespace mincut {

struct SavedCactus {
    Cactus cactus;
    Names names;
    int decimals = 0;
    std::int64_t num_cuts = -1;  // as the file claims; -1 for none
};

// Reads JSON version 1 from valid UTF-8, in any layout and key order; unknown keys are skipped.
// Vertices are numbered in order of their names. The result still needs validate().
// Throws InputError. Memory is linear in the text.
SavedCactus parse_json_cactus(Context& context, const char* text, std::size_t size);

// Throws InputError unless the arrays, whatever they hold, form a cactus in normal form with
// `num_cuts` cuts and a distinct name for each vertex. Any numbering is accepted.
// Time and memory are linear in the arrays.
void validate(Context& context, const Cactus& cactus, const Names& names, std::int64_t num_cuts);

// The node of each vertex of the graph, found by name. Throws InputError if a name is on one side
// only. The names on each side are distinct.
Array<Vertex> match_vertices(Context& context, const Names& of_graph, const Cactus& cactus,
                             const Names& of_cactus);

}  // namespace mincut
