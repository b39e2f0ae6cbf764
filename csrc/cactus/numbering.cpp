#include "cactus/numbering.hpp"

#include "cactus/rooted.hpp"
#include "graph/groups.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

void rename(Context& context, Array<Vertex>& nodes, const Array<Vertex>& name) {
    parallel_for(context, nodes.size(), [&](Offset i) { nodes[i] = name[nodes[i]]; });
}

// Numbers the nodes that hold vertices, then the others in any order. Returns how many hold some.
Vertex number_by_least_vertex(Context& context, Cactus& cactus) {
    Array<Vertex> least(cactus.nodes, no_vertex), name(cactus.nodes, no_vertex);
    // The first pass is quick, but threads may undo each other's work. The second has little to do.
    const auto lowers = [&](Vertex v) { return v < load(least[cactus.node_of[v]]); };
    parallel_chunks(context, cactus.n(), [&](Vertex begin, Vertex end, int) {
        for_each_kept(begin, end, lowers, [&](Vertex v) {
            Vertex& entry = least[cactus.node_of[v]];
            store(entry, std::min(load(entry), v));
        });
    });
    parallel_for(context, cactus.n(), [&](Vertex v) { lower_to(least[cactus.node_of[v]], v); });
    const auto leaders = parallel_filter(context, cactus.n(),
                                         [&](Vertex v) { return least[cactus.node_of[v]] == v; });
    const auto full = static_cast<Vertex>(leaders.size());
    parallel_for(context, full, [&](Vertex i) { name[cactus.node_of[leaders[i]]] = i; });
    Vertex named = full;
    for (Array<Vertex>* nodes : {&cactus.tree_edges, &cactus.cycle_nodes}) {
        if (full < cactus.nodes)
            for (Vertex x : *nodes)
                if (name[x] == no_vertex) name[x] = named++;
        rename(context, *nodes, name);
    }
    rename(context, cactus.node_of, name);
    cactus.nodes = named;
    return full;
}

// Hung from node 0, an empty node has two or more children. Each child brings the least full node
// at or below it; the second least of these belongs to no other empty node, and orders them.
void number_empty_nodes(Context& context, Cactus& cactus, Vertex full) {
    const RootedCactus rooted = root_cactus(context, cactus);
    auto name = tabulate<Vertex>(context, cactus.nodes, [](Vertex x) { return x; });
    auto least = name.copy();
    Array<Vertex> second(cactus.nodes - full, no_vertex), owner(full, no_vertex);
    for (Vertex c = rooted.chain_count(); c-- > 0;) {
        context.check_step(c);
        const Vertex top = rooted.top[c];
        for (Vertex x : rooted.chain(c)) {
            if (top >= full)
                second[top - full] = std::min(second[top - full], std::max(least[top], least[x]));
            least[top] = std::min(least[top], least[x]);
        }
    }
    for (Vertex x = full; x < cactus.nodes; ++x) owner[second[x - full]] = x;
    Vertex named = full;
    for (Vertex x : owner)
        if (x != no_vertex) name[x] = named++;
    rename(context, cactus.tree_edges, name);
    rename(context, cactus.cycle_nodes, name);
}

// The order of `count` blocks by their first two nodes, which begin(block) points to.
template <class Begin>
Array<Vertex> sorted_blocks(Context& context, Vertex count, Vertex nodes, Begin begin) {
    if (count == 0) return {};
    auto key = tabulate<Vertex>(context, count, [&](Vertex b) { return begin(b)[1]; });
    const Array<Vertex> by_second = group_by(context, key, nodes).members;
    parallel_for(context, count, [&](Vertex i) { key[i] = begin(by_second[i])[0]; });
    Array<Vertex> order = group_by(context, key, nodes).members;
    rename(context, order, by_second);
    return order;
}

void sort_tree_edges(Context& context, Cactus& cactus) {
    const Vertex count = cactus.tree_edge_count();
    auto ends = [&](Offset e) { return &cactus.tree_edges[2 * e]; };
    parallel_for(context, count, [&](Vertex e) {
        if (ends(e)[0] > ends(e)[1]) std::swap(ends(e)[0], ends(e)[1]);
    });
    const auto order = sorted_blocks(context, count, cactus.nodes, ends);
    cactus.tree_edges = tabulate<Vertex>(context, cactus.tree_edges.size(),
                                         [&](Offset i) { return ends(order[i / 2])[i % 2]; });
}

void sort_cycles(Context& context, Cactus& cactus) {
    const Vertex count = cactus.cycle_count();
    auto begin = [&](Vertex c) { return cactus.cycle_nodes.data() + cactus.cycle_start[c]; };
    parallel_for(context, count, [&](Vertex c) {
        Vertex *const first = begin(c), *const last = begin(c + 1);
        std::rotate(first, std::min_element(first, last), last);
        if (last[-1] < first[1]) std::reverse(first + 1, last);
    });
    const auto order = sorted_blocks(context, count, cactus.nodes, begin);
    auto start = prefix_sums<Offset>(context, count,
                                     [&](Vertex c) { return cactus.cycle(order[c]).size(); });
    Array<Vertex> nodes(cactus.cycle_nodes.size());
    parallel_for(context, count, [&](Vertex c) {
        std::copy(begin(order[c]), begin(order[c] + 1), &nodes[start[c]]);
    });
    cactus.cycle_start = std::move(start);
    cactus.cycle_nodes = std::move(nodes);
}

}  // namespace

void number_canonically(Context& context, Cactus& cactus) {
    const Vertex full = number_by_least_vertex(context, cactus);
    if (cactus.nodes - full > 1) number_empty_nodes(context, cactus, full);
    sort_tree_edges(context, cactus);
    sort_cycles(context, cactus);
}

}  // namespace mincut
