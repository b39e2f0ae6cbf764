#include "io/write/vertex_sets.hpp"

#include "io/text/escape.hpp"
#include "io/write/ordered.hpp"

namespace mincut {

void write_vertex_sets(Context& context, Sink sink, const Groups& sets, const Names& names) {
    sink << "{\"sets\": [";
    write_rows(
        context, sink, sets.count(), [&](Vertex set) { return Offset{sets.start[set]}; },
        [](Text& text, Vertex set) { set ? text << ",\n[" : text << "\n["; },
        [&](Text& text, Vertex set, Offset i) {
            if (i != sets.start[set]) text << ',';
            write_json_name(text, names, sets.members[i]);
        },
        [](Text& text, Vertex) { text << ']'; });
    sink << "]}\n";
    sink.flush();
}

}  // namespace mincut
