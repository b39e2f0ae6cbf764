// Vertices with one or two neighbours, which are contracted now and reinserted at the end.
//
// If one edge of v outweighs its others, the only minimum cut that can hold that edge is v alone:
// v is a leaf of the cactus or no node of its own. If v has two equal edges and is a minimum cut,
// it is a leaf or lies on a cycle between its neighbours.
#include "reduce/reductions.hpp"

namespace mincut {
namespace {

// Merges each chosen vertex along its heaviest edge, which is its first or its last.
template <class Chosen>
void remove_imbalanced(Context& context, Kernel& kernel, Chosen chosen) {
    const Graph& graph = kernel.graph();
    const auto vertices = parallel_filter(context, graph.n(), chosen);
    kernel.remove_leaves(context, vertices, [&](Offset i) {
        if (i + prefetch_distance < vertices.size())
            graph.prefetch_row(vertices[i + prefetch_distance]);
        const Offset first = graph.offsets[vertices[i]], last = graph.offsets[vertices[i] + 1] - 1;
        return graph.targets[graph.weight(first) > graph.weight(last) ? first : last];
    });
}

enum State : std::uint8_t { off_path, waiting, merged };

// Lists the path that begins at `first`, next to `onto`, from its far end back. If another thread
// walks it from there, only one of them lists it. `next_to` has the XOR of a vertex's neighbours.
void walk(Vertex onto, Vertex first, Array<State>& state, const Array<Vertex>& next_to,
          Array<Kernel::PathVertex>& removed) {
    const Offset known = removed.size();
    Vertex last = onto;
    for (Vertex v = first; load(state[v]) != off_path; v = removed.back().other)
        removed.push_back({v, onto, next_to[v] ^ std::exchange(last, v)});
    if (last == first) return;
    if (!compare_and_swap(state[std::min(first, last)], waiting, merged))
        return removed.resize(known);
    store(state[std::max(first, last)], merged);
    std::reverse(&removed[known], removed.end());
}

// Merges each path of Kernel::PathVertex into a vertex at its end.
void remove_path_vertices(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    const Weight bound = kernel.bound();
    if (bound % 2) return;
    // A sample of the vertices, with vertex 0, stays for the next round. It cuts long paths and
    // rings into pieces for the threads, and keeps the tree of their cuts shallow. A step along a
    // path costs about 16 items of an ordinary loop; with 4 or more a piece, a round removes most
    // of it.
    const Offset piece = context.threads > 1 ? context.grain / 16 + 4 : no_vertex;
    const auto stays = [limit = Vertex(no_vertex / piece)](Vertex v) {
        return v * 0x9e3779b1 <= limit;
    };
    Array<Vertex> next_to(graph.n());
    auto state = tabulate<State>(context, graph.n(), [&](Vertex v) {
        const bool on_path = graph.neighbor_count(v) == 2 && kernel.degree(v) == bound &&
                             graph.weight(graph.offsets[v]) == bound / 2 && !stays(v);
        if (on_path) next_to[v] = graph.neighbors(v)[0] ^ graph.neighbors(v)[1];
        return on_path ? waiting : off_path;
    });

    std::vector<Array<Kernel::PathVertex>> removed(chunk_count(context, graph.n()));
    parallel_chunks(context, graph.n(), [&](Vertex begin, Vertex end, int) {
        Array<Kernel::PathVertex> mine;
        const auto is_waiting = [&](Vertex v) { return load(state[v]) == waiting; };
        for_each_kept(begin, end, is_waiting, [&](Vertex v) {
            const Span<Vertex> row = graph.neighbors(v);
            const Vertex onto = row[load(state[row[0]]) != off_path];
            if (load(state[onto]) == off_path && is_waiting(v)) walk(onto, v, state, next_to, mine);
        });
        removed[begin / context.grain] = std::move(mine);
    });
    kernel.remove_path_vertices(context, joined(context, removed));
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
    remove_path_vertices(context, kernel);
}

}  // namespace mincut
