// The members of each class of a labelling, by counting sort.
#pragma once

#include "support/array.hpp"
#include "support/context.hpp"

namespace mincut {

struct Groups {
    Array<Vertex> start;  // class c is members[start[c] .. start[c + 1]), ascending
    Array<Vertex> members;

    Vertex count() const { return static_cast<Vertex>(start.size() - 1); }
    Span<Vertex> operator[](Vertex c) const {
        return {members.data() + start[c], members.data() + start[c + 1]};
    }
};

// Labels are below `count`, or no_vertex for an item of no class. Class `skipped` is left empty.
Groups group_by(Context& context, const Array<Vertex>& label, Vertex count,
                Vertex skipped = no_vertex);

}  // namespace mincut
