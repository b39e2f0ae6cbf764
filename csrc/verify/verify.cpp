// Root the cactus at its largest node. A block's chain x1..xk stands for k parts, each a node
// with all its descendants, and each cut is an interval of one chain.
//
// Three kinds of interval cover all k(k+1)/2: single parts, neighbouring pairs, and the whole
// chain. If the first two weigh lambda, neighbours are joined by exactly lambda/2, which uses up
// the weight of each inner part. The only other edges within the chain then join x1 to xk; they
// lighten the whole chain and no other interval.
//
// Each graph edge is charged to the lowest common ancestor of its ends' nodes. Take a preorder that
// visits children from the last to the first. After one end and up to the other, the node with the
// least place is then the child of that ancestor which leads to the second end.
#include "verify/verify.hpp"

#include "cactus/rooted.hpp"
#include "graph/components.hpp"
#include "support/range_minimum.hpp"

namespace mincut {
namespace {

// Nodes are numbered by their place in the rooted order, where a parent comes before its children.
struct Tree {
    Array<Vertex> place_of, parent, chain_of, preorder;

    Tree(Context& context, const RootedCactus& rooted)
        : place_of(rooted.order.size()),
          parent(place_of.size(), 0),
          chain_of(place_of.size(), 0),
          preorder(place_of.size(), 0) {
        const auto nodes = static_cast<Vertex>(place_of.size());
        parallel_for(context, nodes, [&](Vertex p) { place_of[rooted.order[p]] = p; });
        parallel_for(context, rooted.chain_count(), [&](Vertex c) {
            for (Vertex p = rooted.chain_start[c]; p < rooted.chain_start[c + 1]; ++p)
                parent[p] = place_of[rooted.top[c]], chain_of[p] = c;
        });
        Array<Vertex> below(nodes, 1);
        for (Vertex p = nodes; p-- > 1;) {
            context.check_step(p);
            preorder[p] = below[parent[p]];
            below[parent[p]] += below[p];
        }
        for (Vertex p = 1; p < nodes; ++p) preorder[p] += preorder[parent[p]];
    }
};

struct CutWeights {
    Array<Weight> leaving;  // for each place, the weight of the cut around its part
    Array<Weight> to_next;  // for each place, the weight between its part and the next of its chain
    Array<Weight> within;   // for each chain, the weight between its parts
};

CutWeights sum_cut_weights(Context& context, const Graph& graph, const Array<Vertex>& node_of,
                           const RootedCactus& rooted, const Tree& tree) {
    const auto nodes = static_cast<Vertex>(tree.parent.size());
    const auto rank = gather(context, tree.preorder, gather(context, tree.place_of, node_of));
    Array<Vertex> place_at(nodes);
    parallel_for(context, nodes, [&](Vertex p) { place_at[tree.preorder[p]] = p; });
    const RangeMinimum least_place(context, place_at);
    CutWeights sums{Array<Weight>::zeros(nodes), Array<Weight>::zeros(nodes),
                    Array<Weight>::zeros(rooted.chain_count())};
    // Nothing is asked about the root, so the rows of the largest node are never read.
    parallel_for(context, graph.n(), [&](Vertex v) {
        if (rank[v] == 0) return;
        const Vertex p = place_at[rank[v]], parent_rank = tree.preorder[tree.parent[p]];
        Weight leaving = 0;
        graph.for_each_arc(v, [&](Vertex u, Weight weight) {
            if (rank[u] != rank[v]) leaving += weight;
            if (rank[u] >= rank[v] || rank[u] == 0) return;
            const Vertex child = rank[u] >= parent_rank ? p : least_place(rank[u] + 1, rank[v] + 1);
            const Vertex c = tree.chain_of[child];
            if (tree.parent[child] != 0) fetch_add(sums.leaving[tree.parent[child]], -2 * weight);
            // The later parts of the chain come just before the child, the next part last.
            if (rank[u] < tree.preorder[rooted.chain_start[c + 1] - 1]) return;
            fetch_add(sums.within[c], weight);
            if (rank[u] >= tree.preorder[child + 1]) fetch_add(sums.to_next[child], weight);
        });
        if (leaving) fetch_add(sums.leaving[p], leaving);
    });
    for (Vertex p = nodes; p-- > 1;)
        if (tree.parent[p] != 0) sums.leaving[tree.parent[p]] += sums.leaving[p];
    return sums;
}

template <class Inside>
Array<Vertex> smaller_side(Context& context, Vertex n, Inside inside) {
    const bool small = 2 * parallel_sum<Offset>(context, n, inside) <= n;
    return parallel_filter(context, n, [&](Vertex v) { return inside(v) == small; });
}

// The cut around the places [first, last] of chain c.
WrongCut describe(Context& context, const Array<Vertex>& node_of, const RootedCactus& rooted,
                  const Tree& tree, Vertex c, Vertex first, Vertex last, Weight weight) {
    auto inside = Array<std::uint8_t>::zeros(rooted.order.size());
    for (Vertex p = first; p < inside.size(); ++p) inside[p] = p <= last || inside[tree.parent[p]];
    WrongCut cut{smaller_side(context, static_cast<Vertex>(node_of.size()),
                              [&](Vertex v) { return inside[tree.place_of[node_of[v]]] != 0; }),
                 {},
                 weight};
    auto add_node = [&](Vertex p) {
        const bool in_chain = p >= rooted.chain_start[c] && p < rooted.chain_start[c + 1];
        cut.edges.push_back(in_chain ? rooted.order[p] : rooted.top[c]);
    };
    add_node(first - 1), add_node(first);
    if (rooted.chain(c).size() > 1) add_node(last), add_node(last + 1);
    return cut;
}

// Where lambda is 0, no edge may leave a node.
WrongCut find_joined_node(Context& context, const Graph& graph, const Array<Vertex>& node_of,
                          Vertex nodes) {
    auto leaving = Array<Weight>::zeros(nodes);
    parallel_for(context, graph.n(), [&](Vertex v) {
        graph.for_each_arc(v, [&](Vertex u, Weight weight) {
            if (node_of[u] != node_of[v]) fetch_add(leaving[node_of[v]], weight);
        });
    });
    for (Vertex x = 0; x < nodes; ++x)
        if (leaving[x] != 0)
            return {smaller_side(context, graph.n(), [&](Vertex v) { return node_of[v] == x; }),
                    {},
                    leaving[x]};
    return {};
}

}  // namespace

WrongCut find_wrong_cut(Context& context, const Graph& graph, const Array<Vertex>& node_of,
                        const Cactus& cactus, Weight lambda) {
    if (cactus.lambda == 0) return find_joined_node(context, graph, node_of, cactus.nodes);
    const Vertex root = node_of[largest_class(context, node_of, cactus.nodes)[0]];
    const RootedCactus rooted = root_cactus(context, cactus, root);
    const Tree tree(context, rooted);
    const auto [leaving, to_next, within] = sum_cut_weights(context, graph, node_of, rooted, tree);
    for (Vertex c = 0; c < rooted.chain_count(); ++c) {
        context.check_step(c);
        const Vertex begin = rooted.chain_start[c], end = rooted.chain_start[c + 1];
        auto wrong = [&](Vertex first, Vertex last, Weight weight) {
            return describe(context, node_of, rooted, tree, c, first, last, weight);
        };
        Weight whole = -2 * within[c];
        for (Vertex p = begin; p < end; ++p) {
            if (leaving[p] != lambda) return wrong(p, p, leaving[p]);
            whole += leaving[p];
        }
        for (Vertex p = begin; p + 1 < end; ++p)
            if (const Weight pair = 2 * (lambda - to_next[p]); pair != lambda)
                return wrong(p, p + 1, pair);
        if (whole != lambda) return wrong(begin, end - 1, whole);
    }
    return {};
}

}  // namespace mincut
