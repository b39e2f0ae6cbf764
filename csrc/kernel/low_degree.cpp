// Vertices with one or two neighbours, which are contracted now and reinserted at the end.
//
// If one edge of v outweighs its others, the only minimum cut that can hold that edge is v alone:
// v is a leaf of the cactus or no node of its own. If v has two equal edges and is a minimum cut,
// it is a leaf or lies on a cycle between its neighbours.
#include "kernel/reductions.hpp"

namespace mincut {
namespace {

// Merges each chosen vertex along its heaviest edge, which is its first or its last.
template <class Chosen>
void remove_imbalanced(Context& context, Kernel& kernel, Chosen chosen) {
    const Graph& graph = kernel.graph();
    const auto vertices = parallel_filter(context, graph.n(), chosen);
    kernel.remove_leaves(context, tabulate<Kernel::Leaf>(context, vertices.size(), [&](Offset i) {
                             if (i + 16 < vertices.size()) graph.prefetch_row(vertices[i + 16]);
                             const Vertex v = vertices[i];
                             const Offset first = graph.offsets[v], last = graph.offsets[v + 1] - 1;
                             const Offset arc =
                                 graph.weight(first) > graph.weight(last) ? first : last;
                             return Kernel::Leaf{v, graph.targets[arc], kernel.degree(v)};
                         }));
}

// Merges each path of links into the vertex at one of its ends.
void remove_links(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    const Weight bound = kernel.bound();
    if (bound % 2) return;
    enum State : std::uint8_t { no_link, waiting, merged };
    auto state = tabulate<State>(context, graph.n(), [&](Vertex v) {
        const bool link = graph.neighbor_count(v) == 2 && kernel.degree(v) == bound &&
                          graph.weight(graph.offsets[v]) == bound / 2;
        return link ? waiting : no_link;
    });
    const auto found =
        parallel_filter(context, graph.n(), [&](Vertex v) { return state[v] == waiting; });
    if (found.size() == graph.n()) state[0] = no_link;  // a ring

    // The walk along a path is serial, so all that it needs is put in one small array first.
    Array<Vertex> both_neighbors(found.empty() ? 0 : graph.n());
    const auto end_beside = tabulate<Vertex>(context, found.size(), [&](Offset i) {
        if (i + 16 < found.size()) graph.prefetch_row(found[i + 16]);
        const Span<Vertex> row = graph.neighbors(found[i]);
        both_neighbors[found[i]] = row[0] ^ row[1];
        return state[row[0]] == no_link ? row[0] : state[row[1]] == no_link ? row[1] : no_vertex;
    });
    Array<Kernel::Link> links;
    links.reserve(found.size());
    for (Offset i = 0; i < found.size(); ++i) {
        const Vertex onto = end_beside[i];
        if (onto == no_vertex) continue;
        for (Vertex from = onto, v = found[i]; state[v] == waiting;) {
            context.check_step(links.size());
            const Vertex next = both_neighbors[v] ^ from;
            links.push_back({v, onto, next});
            state[v] = merged;
            from = std::exchange(v, next);
        }
    }
    kernel.remove_links(context, links);
}

}  // namespace

void degree_one(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    // The two ends of a lone edge are the same cut.
    remove_imbalanced(context, kernel, [&](Vertex v) {
        return graph.neighbor_count(v) == 1 && (v > 0 || graph.n() > 2);
    });
}

void degree_two(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    if (graph.weighted())
        remove_imbalanced(context, kernel, [&](Vertex v) {
            return graph.neighbor_count(v) == 2 &&
                   graph.weights[graph.offsets[v]] != graph.weights[graph.offsets[v] + 1];
        });
    remove_links(context, kernel);
}

}  // namespace mincut
