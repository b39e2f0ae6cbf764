#include "io/write/metis.hpp"

#include "io/write/ordered.hpp"

namespace mincut {

void write_metis(Context& context, Sink sink, const Graph& graph) {
    sink << graph.n() << ' ' << graph.m() << (graph.weighted() ? " 1\n" : "\n");
    write_rows(
        context, sink, graph.n(), [&](Vertex v) { return graph.offsets[v]; }, [](Text&, Vertex) {},
        [&](Text& text, Vertex v, Offset arc) {
            if (arc != graph.offsets[v]) text << ' ';
            text << graph.targets[arc] + 1;
            if (graph.weighted()) text << ' ' << graph.weights[arc];
        },
        [](Text& text, Vertex) { text << '\n'; });
}

}  // namespace mincut
