#include "graph/groups.hpp"
#include "graph/sample.hpp"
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
        context, sink, rows, start,
        [](Text& text, Vertex row) { row ? text << ",\n[" : text << "\n["; }, entry,
        [](Text& text, Vertex) { text << ']'; });
    sink << ']';
}

template <class Start>
void write_blocks(Context& context, Sink& sink, std::string_view key, Vertex rows, Start start,
                  const Array<Vertex>& nodes) {
    write_table(context, sink, key, rows, start, [&](Text& text, Vertex row, Offset i) {
        if (i != start(row)) text << ',';
        text << nodes[i];
    });
}

// One node often holds nearly all vertices. Rather than being sorted into place, its row has an
// entry for each vertex of the graph, and those of other nodes write nothing.
void write_nodes(Context& context, Sink& sink, const Cactus& cactus, const Names& names) {
    const Array<Vertex>& node_of = cactus.node_of;
    const Vertex giant = commonest(cactus.n(), [&](Offset v) { return node_of[v]; });
    const Offset least = std::find(node_of.begin(), node_of.end(), giant) - node_of.begin();
    const Groups others = group_by(context, node_of, cactus.nodes, giant);
    auto start = [&](Vertex x) { return Offset{others.start[x]} + (x > giant ? cactus.n() : 0); };
    write_table(context, sink, "nodes", cactus.nodes, start, [&](Text& text, Vertex x, Offset i) {
        i -= start(x);
        if (x == giant && node_of[i] != giant) return;
        if (i != (x == giant ? least : 0)) text << ',';
        write_json_name(text, names, x == giant ? static_cast<Vertex>(i) : others[x][i]);
    });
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
    write_nodes(context, sink, cactus, *document.names);
    write_blocks(
        context, sink, "tree_edges", cactus.tree_edge_count(), [](Offset e) { return 2 * e; },
        cactus.tree_edges);
    write_blocks(
        context, sink, "cycles", cactus.cycle_count(),
        [&](Vertex c) { return cactus.cycle_start[c]; }, cactus.cycle_nodes);
    sink << "}\n";
    sink.flush();
}

}  // namespace mincut
