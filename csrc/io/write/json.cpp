#include "graph/groups.hpp"
#include "graph/sample.hpp"
#include "io/text/escape.hpp"
#include "io/write/cactus_files.hpp"
#include "io/write/ordered.hpp"

namespace mincut {
namespace {

constexpr auto all = [](Offset) { return true; };

// A member of the top object whose value is an array of arrays, one on each line.
template <class Start, class Run>
void write_table(Context& context, Sink& sink, std::string_view key, Vertex rows, Start start,
                 Run run) {
    sink << ",\n\"" << key << "\": [";
    write_runs(
        context, sink, rows, start,
        [](Text& text, Vertex row) { row ? text << ",\n[" : text << "\n["; }, run,
        [](Text& text, Vertex) { text << ']'; });
    sink << ']';
}

void write_blocks(Context& context, Sink& sink, const Cactus& cactus) {
    sink << ",\n\"tree_edges\": [";
    write_items(context, sink, cactus.tree_edge_count(), [&](Text& text, Offset e) {
        (e ? text << ",\n[" : text << "\n[")
            << cactus.tree_edges[2 * e] << ',' << cactus.tree_edges[2 * e + 1] << ']';
    });
    sink << ']';
    const auto start = [&](Vertex c) { return cactus.cycle_start[c]; };
    const auto node = [nodes = cactus.cycle_nodes.data()](Offset i) { return nodes[i]; };
    write_table(context, sink, "cycles", cactus.cycle_count(), start,
                [&](Text& text, Vertex c, Offset i, Offset end) {
                    if (i == start(c)) text << node(i++);
                    text.append_list(i, end, node, all);
                });
}

// The names of vertex(i) for each i in [begin, end) with keep(i). A row's `first` has no comma.
template <class VertexAt, class Keep>
void write_names(Text& text, const Names& names, Offset first, Offset begin, Offset end,
                 VertexAt vertex, Keep keep) {
    if (first >= end) return;
    if (names.is_range() && names.all_small_integers()) {
        const auto number = [=, base = names.id(0)](Offset i) { return base + vertex(i); };
        if (first >= begin) text << number(first), begin = first + 1;
        return text.append_list(begin, end, number, keep);
    }
    if (first >= begin) write_json_name(text, names, vertex(first)), begin = first + 1;
    for (Offset i = begin; i < end; ++i)
        if (keep(i)) write_json_name(text << ',', names, vertex(i));
}

// One node often holds nearly all vertices. Rather than being sorted into place, its row has an
// entry for each vertex of the graph, and those of other nodes write nothing.
void write_nodes(Context& context, Sink& sink, const Cactus& cactus, const Names& names) {
    const Vertex* const node_of = cactus.node_of.data();
    const Vertex largest = commonest(cactus.n(), [&](Offset v) { return node_of[v]; });
    const Offset least = std::find(node_of, node_of + cactus.n(), largest) - node_of;
    const Groups others = group_by(context, cactus.node_of, cactus.nodes, largest);
    auto start = [&](Vertex x) { return Offset{others.start[x]} + (x > largest ? cactus.n() : 0); };
    auto run = [&](Text& text, Vertex x, Offset begin, Offset end) {
        begin -= start(x), end -= start(x);
        if (x != largest)
            return write_names(
                text, names, 0, begin, end, [row = others[x]](Offset i) { return row[i]; }, all);
        write_names(
            text, names, least, begin, end, [](Offset v) { return static_cast<Vertex>(v); },
            [=](Offset v) { return node_of[v] == largest; });
    };
    write_table(context, sink, "nodes", cactus.nodes, start, run);
}

}  // namespace

void write_json(Context& context, Sink sink, const Document& document) {
    const Cactus& cactus = *document.cactus;
    sink << R"({"format": "allmincuts-cactus", "version": 1, "lambda": )"
         << Decimal{cactus.lambda, document.decimals} << R"(, "num_cuts": )";
    if (cactus.lambda == 0)
        sink << "null";
    else
        sink << count_cuts(cactus);
    write_nodes(context, sink, cactus, *document.names);
    write_blocks(context, sink, cactus);
    sink << "}\n";
    sink.flush();
}

}  // namespace mincut
