// Readers of VieCut's files look for the key ids containedVertices and weight, and take node ids
// for positions.
#include "graph/groups.hpp"
#include "io/text/escape.hpp"
#include "io/write/cactus_files.hpp"
#include "io/write/edges.hpp"

namespace mincut {
namespace {

constexpr std::string_view head = R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="containedVertices" for="node" attr.name="containedVertices" attr.type="string"/>
<key id="names" for="node" attr.name="names" attr.type="string"/>
<key id="size" for="node" attr.name="size" attr.type="int"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph id="cactus" edgedefault="undirected">
)";

}  // namespace

void write_graphml(Context& context, Sink sink, const Document& document) {
    const Cactus& cactus = *document.cactus;
    const Groups nodes = group_by(context, cactus.node_of, cactus.nodes);
    sink << head;
    // A node is two rows: the positions of its vertices, then their names.
    auto start = [&](Offset row) {
        return Offset{nodes.start[row / 2]} + nodes.start[(row + 1) / 2];
    };
    write_rows(
        context, sink, Offset{2} * cactus.nodes, start,
        [](Text& text, Offset row) {
            if (row % 2 == 0)
                text << R"(<node id=")" << row / 2 << R"("><data key="containedVertices">)";
            else
                text << R"(<data key="names">[)";
        },
        [&](Text& text, Offset row, Offset i) {
            if (i != start(row)) text << ',';
            const Vertex v = nodes[row / 2][i - start(row)];
            if (row % 2 == 0)
                text << v;
            else
                write_json_name<write_json_string_in_xml>(text, *document.names, v);
        },
        [&](Text& text, Offset row) {
            if (row % 2 == 0)
                text << "</data>";
            else
                text << R"(]</data><data key="size">)" << nodes[row / 2].size()
                     << "</data></node>\n";
        });
    write_cactus_edges(context, sink, cactus, document.decimals,
                       [](Text& text, Vertex x, Vertex y, Decimal weight) {
                           text << R"(<edge source=")" << x << R"(" target=")" << y
                                << R"("><data key="weight">)" << weight << "</data></edge>\n";
                       });
    sink << "</graph>\n</graphml>\n";
    sink.flush();
}

}  // namespace mincut
