#include "cactus/numbering.hpp"

#include "cactus/rooted.hpp"
#include "support/sort.hpp"

namespace mincut {
namespace {

// Names the nodes first, first + 1, and so on.
void number_along(Context& context, const Array<Vertex>& nodes, Vertex first, Array<Vertex>& name) {
    constexpr Vertex ahead = 24;  // steps that take about as long as a cache miss
    parallel_for(context, nodes.size(), [&](Vertex i) {
        if (i + ahead < nodes.size()) __builtin_prefetch(&name[nodes[i + ahead]]);
        name[nodes[i]] = first + i;
    });
}

struct NewNames {
    Array<Vertex> of;  // for each node, or no_vertex
    Vertex count;
};

NewNames name_nonempty_nodes(Context& context, const Cactus& cactus) {
    auto least = filled(context, cactus.nodes, no_vertex);
    parallel_for(context, cactus.n(), [&](Vertex v) { lower_to(least[cactus.node_of[v]], v); });
    const Array<Vertex> nonempty =
        those_of(context, cactus.node_of, [&](Vertex v) { return least[cactus.node_of[v]] == v; });
    number_along(context, nonempty, 0, least);
    return {std::move(least), static_cast<Vertex>(nonempty.size())};
}

// With the root at vertex 0, an empty node has two or more children. Take the least non-empty node
// at or below each child. The second least of these differs for each empty node, and orders them.
void name_empty_nodes(Context& context, const Cactus& cactus, NewNames& names) {
    const RootedCactus rooted = root_cactus(context, cactus, cactus.node_of[0]);
    struct TwoLeast {
        Vertex least, second;
    };
    auto below = tabulate<TwoLeast>(context, cactus.nodes,
                                    [&](Vertex x) { return TwoLeast{names.of[x], no_vertex}; });
    for (Vertex c = rooted.chain_count(); c-- > 0;) {
        context.check_step(c);
        TwoLeast& top = below[rooted.top[c]];
        for (Vertex x : rooted.chain(c))
            top = {std::min(top.least, below[x].least),
                   std::min(top.second, std::max(top.least, below[x].least))};
    }
    auto owner = filled(context, names.count, no_vertex);
    parallel_for(context, cactus.nodes, [&](Vertex x) {
        if (names.of[x] == no_vertex && below[x].second != no_vertex) owner[below[x].second] = x;
    });
    const auto empty = those_of(context, owner, [&](Vertex i) { return owner[i] != no_vertex; });
    number_along(context, empty, names.count, names.of);
}

// The solver's numbers have better locality than the new ones, so they are replaced last.
void rename_nodes(Context& context, Cactus& cactus) {
    NewNames names = name_nonempty_nodes(context, cactus);
    const auto nodes = cactus.lambda ? static_cast<Vertex>(cactus.nodes_on_blocks()) : names.count;
    if (nodes - names.count > 1)
        name_empty_nodes(context, cactus, names);
    else
        parallel_for(context, cactus.nodes,
                     [&](Vertex x) { names.of[x] = std::min(names.of[x], names.count); });
    for (Array<Vertex>* array : {&cactus.tree_edges, &cactus.cycle_nodes, &cactus.node_of})
        gather_in_place(context, names.of, *array);
    cactus.nodes = nodes;
}

// What blocks are sorted by: their first two nodes.
std::uint64_t key_of(Vertex first, Vertex second) { return std::uint64_t{first} << 32 | second; }

void sort_tree_edges(Context& context, Cactus& cactus) {
    Array<Vertex>& ends = cactus.tree_edges;
    auto keys = tabulate<std::uint64_t>(context, cactus.tree_edge_count(), [&](Offset e) {
        return std::min(key_of(ends[2 * e], ends[2 * e + 1]), key_of(ends[2 * e + 1], ends[2 * e]));
    });
    parallel_sort(context, keys, [](std::uint64_t key) { return key; }, std::less<>());
    parallel_for(context, ends.size(),
                 [&](Offset i) { ends[i] = keys[i / 2] >> (i % 2 ? 0 : 32); });
}

void sort_cycles(Context& context, Cactus& cactus) {
    const Vertex count = cactus.cycle_count();
    auto begin = [&](Vertex c) { return cactus.cycle_nodes.data() + cactus.cycle_start[c]; };
    struct Cycle {
        std::uint64_t key;
        Span<Vertex> nodes;
    };
    auto cycles = tabulate<Cycle>(context, count, [&](Vertex c) {
        Vertex *const first = begin(c), *const last = begin(c + 1);
        std::rotate(first, std::min_element(first, last), last);
        if (last[-1] < first[1]) std::reverse(first + 1, last);
        return Cycle{key_of(first[0], first[1]), {first, last}};
    });
    parallel_sort(
        context, cycles, [](Cycle c) { return c.key; }, [](Cycle, Cycle) { return false; });
    auto start =
        prefix_sums<Offset>(context, count, [&](Vertex c) { return cycles[c].nodes.size(); });
    Array<Vertex> nodes(cactus.cycle_nodes.size());
    parallel_for(context, count, [&](Vertex c) {
        std::copy(cycles[c].nodes.begin(), cycles[c].nodes.end(), &nodes[start[c]]);
    });
    cactus.cycle_start = std::move(start);
    cactus.cycle_nodes = std::move(nodes);
}

}  // namespace

void number_canonically(Context& context, Cactus& cactus) {
    rename_nodes(context, cactus);
    sort_tree_edges(context, cactus);
    sort_cycles(context, cactus);
}

}  // namespace mincut
