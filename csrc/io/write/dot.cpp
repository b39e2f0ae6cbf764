// Graphviz gives `weight` a meaning of its own and wants an integer there, so an edge's weight is
// its `capacity`. It refuses 16 KB of a string without a break, so long lists come in pieces.
#include "graph/groups.hpp"
#include "io/text/escape.hpp"
#include "io/write/cactus_files.hpp"
#include "io/write/edges.hpp"

namespace mincut {
namespace {

constexpr std::size_t most_names_in_label = 6, names_in_piece = 512;

void write_label(Text& text, const Names& names, Span<Vertex> members) {
    if (members.empty()) {
        text << R"(label="", shape=point)";
        return;
    }
    text << R"(label=")";
    if (members.size() > most_names_in_label) {
        text << members.size() << " vertices";
    } else {
        for (std::size_t i = 0; i < members.size(); ++i) {
            if (i > 0) text << (names.is_text() ? "\\n" : ", ");
            write_name(text, names, members[i], write_dot_text);
        }
    }
    text << '"';
}

}  // namespace

void write_dot(Context& context, Sink sink, const Document& document) {
    const Cactus& cactus = *document.cactus;
    const std::uint8_t* const side = document.side;
    const Groups nodes = group_by(context, cactus.node_of, cactus.nodes);
    sink << "graph cactus {\ngraph [layout=neato, overlap=false, lambda=\""
         << Decimal{cactus.lambda, document.decimals} << "\"];\n"
         << "node [style=filled, fillcolor=\"#cfe3fb\"];\n";
    write_rows(
        context, sink, cactus.nodes, [&](Vertex x) { return nodes.start[x]; },
        [&](Text& text, Vertex x) {
            write_label(text << x << " [", *document.names, nodes[x]);
            if (side && side[x]) text << R"(, fillcolor="#ffc582")";
            text << R"(, names="[)";
        },
        [&](Text& text, Vertex x, Offset i) {
            const Offset place = i - nodes.start[x];
            if (place > 0) text << ',';
            if (place % names_in_piece == names_in_piece - 1) text << dot_string_break;
            write_json_name<write_json_string_in_dot>(text, *document.names, nodes.members[i]);
        },
        [](Text& text, Vertex) { text << "]\"];\n"; });
    write_cactus_edges(context, sink, cactus, document.decimals,
                       [&](Text& text, Vertex x, Vertex y, Decimal weight) {
                           text << x << " -- " << y << " [capacity=" << weight;
                           if (side && side[x] != side[y])
                               text << R"(, color="#e5484d", penwidth=3, style=dashed)";
                           text << "];\n";
                       });
    sink << "}\n";
    sink.flush();
}

}  // namespace mincut
