// For a bound of 2 or less: marks the edges that lie in no cut of one or two edges.
//
// Method (Pritchard and Thurimella, 2011): each edge outside a spanning tree gets a 64-bit label,
// and each tree edge the XOR of the labels of the edges that leave the subtree below it. Then the
// labels of any cut have XOR 0. So an edge whose label is neither 0 nor that of another edge is in
// no such cut. Labels that agree by chance only keep an edge that could have gone. Cost: O(m).
#include "graph/afforest.hpp"
#include "graph/spanning_tree.hpp"
#include "reduce/reductions.hpp"

namespace mincut {
namespace {

using Label = std::uint64_t;

// Any odd numbers with well-mixed bits would do.
constexpr Label first_factor = 0x9e3779b97f4a7c15, second_factor = 0xd6e8feb86659fd93;

// Modulo 2^64, by Newton's method: each step doubles the correct bits, from 3.
constexpr Label inverse(Label odd) {
    Label result = odd;
    for (int step = 0; step < 5; ++step) result *= 2 - odd * result;
    return result;
}

// A hash that ends_of() inverts, so that these labels need not be stored.
Label label_of(Label u, Label v) {
    const Label mixed = std::min(u << 32 | v, v << 32 | u) * first_factor;
    return (mixed ^ mixed >> 32) * second_factor;
}
std::pair<Vertex, Vertex> ends_of(Label label) {
    const Label mixed = label * inverse(second_factor);
    const Label ends = (mixed ^ mixed >> 32) * inverse(first_factor);
    return {static_cast<Vertex>(ends >> 32), static_cast<Vertex>(ends)};
}

Array<Label> label_tree(Context& context, const Graph& graph, const RootedTree& spanning) {
    auto leaving = tabulate<Label>(context, graph.n(), [&](Vertex v) {
        Label sum = 0;
        for (Vertex u : graph.neighbors(v)) sum ^= label_of(u, v);
        return sum;
    });
    spanning.upwards(context,
                     [&](Vertex child, Vertex parent) { leaving[parent] ^= leaving[child]; });
    const Array<TreeEdge>& tree = spanning.edges();
    return tabulate<Label>(context, tree.size(), [&](Offset i) {
        return leaving[tree[i].child] ^ label_of(tree[i].child, tree[i].parent);
    });
}

// Calls repeat(i) once or more for each i whose label is not the only one of its value.
template <class Repeat>
void find_repeats(Context& context, const Array<Label>& labels, Repeat repeat) {
    auto table = Array<Vertex>::zeros(2 * labels.size());  // places in `labels`, from 1
    const auto home = [&](Offset i) { return (labels[i] >> 32) * table.size() >> 32; };
    parallel_for(context, labels.size(), [&](Vertex i) {
        if (i + prefetch_distance < labels.size())
            __builtin_prefetch(&table[home(i + prefetch_distance)]);
        for (Offset at = home(i); load(table[at]) || !compare_and_swap(table[at], 0, i + 1);) {
            if (const Vertex other = load(table[at]) - 1; labels[other] == labels[i])
                return repeat(i), repeat(other);
            if (++at == table.size()) at = 0;
        }
    });
}

}  // namespace

void cycle_space(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    if (kernel.bound() > 2) return;
    const RootedTree spanning = spanning_tree(context, graph);
    const Array<TreeEdge>& tree = spanning.edges();
    if (tree.empty()) return kernel.tighten_upper_bound(0);
    const Array<Label> labels = label_tree(context, graph, spanning);

    // Marks the tree edges that may be in a small cut, and the ends of all edges that may be.
    auto at_small_cut = Array<std::uint8_t>::zeros(graph.n());
    auto kept = Array<std::uint8_t>::zeros(tree.size());
    const auto keep = [&](Vertex i) {
        store(kept[i], 1), store(at_small_cut[tree[i].child], 1),
            store(at_small_cut[tree[i].parent], 1);
    };
    find_repeats(context, labels, keep);
    parallel_for(context, tree.size(), [&](Vertex i) {
        if (labels[i] == 0) return keep(i);
        if (const auto [u, v] = ends_of(labels[i]); u < v && v < graph.n())
            keep(i), store(at_small_cut[u], 1), store(at_small_cut[v], 1);
    });

    UnionFind& marks = kernel.marks(context);
    parallel_for(context, tree.size(), [&](Vertex i) {
        if (!kept[i]) marks.unite(tree[i].child, tree[i].parent);
    });
    unite_outside_giant(context, graph, marks, [&](Vertex u, Vertex v) {
        if (!at_small_cut[u] || !at_small_cut[v]) marks.unite(u, v);
    });
}

}  // namespace mincut
