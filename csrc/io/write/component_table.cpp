#include "io/write/component_table.hpp"

#include "io/text/escape.hpp"
#include "io/write/ordered.hpp"

namespace mincut {

void write_components(Context& context, Sink sink, const Partition& components, const Names& names,
                      bool csv) {
    const char gap = csv ? ',' : '\t';
    sink << "node_id" << gap << "component_id\n";
    write_items(context, sink, names.size(), [&](Text& text, Vertex v) {
        write_name(text, names, v, csv ? write_spreadsheet_field : write_field, gap);
        text << gap << components.class_of[v] << '\n';
    });
}

}  // namespace mincut
