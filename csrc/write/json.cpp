#include "graph/groups.hpp"
#include "write/cactus_files.hpp"
#include "write/escape.hpp"
#include "write/ordered.hpp"

namespace mincut {
namespace {

// A member of the top object whose value is an array of arrays, one on each line.
template <class Start, class Entry>
void write_table(Context& context, Sink& sink, std::string_view key, Vertex rows, Start start,
                 Entry entry) {
    sink << ",\n\"" << key << "\": [";
    write_rows(
        context, sink, rows, start, ',',
        [](Text& text, Vertex row) { row ? text << ",\n[" : text << "\n["; },
        [&](Text& text, Vertex, Offset i) { entry(text, i); },
        [](Text& text, Vertex) { text << ']'; });
    sink << ']';
}

}  // namespace

void write_json(Context& context, Sink& sink, const Document& document) {
    const Cactus& cactus = *document.cactus;
    sink << R"({"format": "allmincuts-cactus", "version": 1, "lambda": )"
         << Decimal{cactus.lambda, document.decimals} << R"(, "num_cuts": )";
    if (cactus.lambda == 0)
        sink << "null";
    else
        sink << count_cuts(cactus);

    const Groups nodes = group_by(context, cactus.node_of, cactus.nodes);
    write_table(
        context, sink, "nodes", cactus.nodes, [&](Vertex x) { return nodes.start[x]; },
        [&](Text& text, Offset i) { write_json_name(text, *document.names, nodes.members[i]); });
    write_table(
        context, sink, "tree_edges", cactus.tree_edge_count(), [](Offset e) { return 2 * e; },
        [&](Text& text, Offset i) { text << cactus.tree_edges[i]; });
    write_table(
        context, sink, "cycles", cactus.cycle_count(),
        [&](Vertex c) { return cactus.cycle_start[c]; },
        [&](Text& text, Offset i) { text << cactus.cycle_nodes[i]; });
    sink << "}\n";
    sink.flush();
}

}  // namespace mincut
