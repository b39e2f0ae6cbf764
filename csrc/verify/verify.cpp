// Root the cactus at its largest node. A block's chain x1..xk stands for k parts, each a node
// with all its descendants, and each cut is an interval of one chain.
//
// Three kinds of interval cover all k(k+1)/2: single parts, neighbouring pairs, and the whole
// chain. If the first two weigh lambda, neighbours are joined by exactly lambda/2, which uses up
// the weight of each inner part. The only other edges within the chain then join x1 to xk; they
// lighten the whole chain and no other interval.
//
// Each graph edge is charged to the lowest common ancestor of its ends' nodes, which heavy paths
// (Sleator and Tarjan) give together with the two children of it that the edge passes through.
#include "verify/verify.hpp"

#include "cactus/rooted.hpp"
#include "graph/components.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

// Nodes are numbered by their place in the rooted order, where a parent comes before its children.
class Tree {
public:
    struct CommonAncestor {
        Vertex ancestor, first, second;  // its children towards the two ends, or no_vertex
    };

    Array<Vertex> place_of, parent, chain_of;

    Tree(Context& context, const RootedCactus& rooted)
        : place_of(rooted.order.size()),
          parent(place_of.size(), 0),
          chain_of(place_of.size(), 0),
          heavy_(place_of.size(), no_vertex),
          head_(place_of.size(), 0) {
        const auto nodes = static_cast<Vertex>(place_of.size());
        parallel_for(context, nodes, [&](Vertex p) { place_of[rooted.order[p]] = p; });
        parallel_for(context, rooted.chain_count(), [&](Vertex c) {
            for (Vertex p = rooted.chain_start[c]; p < rooted.chain_start[c + 1]; ++p)
                parent[p] = place_of[rooted.top[c]], chain_of[p] = c;
        });
        Array<Vertex> below(nodes, 1);
        for (Vertex p = nodes; p-- > 1;) {
            context.check_step(p);
            below[parent[p]] += below[p];
            Vertex& heavy = heavy_[parent[p]];
            if (heavy == no_vertex || below[p] > below[heavy]) heavy = p;
        }
        for (Vertex p = 1; p < nodes; ++p) head_[p] = heavy_[parent[p]] == p ? head_[parent[p]] : p;
    }

    CommonAncestor common_ancestor(Vertex p, Vertex q) const {
        Vertex under_p = no_vertex, under_q = no_vertex;
        while (head_[p] != head_[q]) {
            if (head_[p] < head_[q]) std::swap(p, q), std::swap(under_p, under_q);
            under_p = head_[p];
            p = parent[under_p];
        }
        if (p > q) std::swap(p, q), std::swap(under_p, under_q);
        if (p != q) under_q = heavy_[p];
        return {p, std::min(under_p, under_q), std::max(under_p, under_q)};
    }

private:
    Array<Vertex> heavy_, head_;
};

struct CutWeights {
    Array<Weight> leaving;  // for each place, the weight of the cut around its part
    Array<Weight> to_next;  // for each place, the weight between its part and the next of its chain
    Array<Weight> within;   // for each chain, the weight between its parts
};

CutWeights sum_cut_weights(Context& context, const Graph& graph, const Array<Vertex>& node_of,
                           const Tree& tree, Vertex chains) {
    const auto nodes = static_cast<Vertex>(tree.parent.size());
    const auto place = gather(context, tree.place_of, node_of);
    CutWeights sums{Array<Weight>::zeros(nodes), Array<Weight>::zeros(nodes),
                    Array<Weight>::zeros(chains)};
    // Nothing is asked about the root, so the rows of the largest node are never read.
    parallel_for(context, graph.n(), [&](Vertex v) {
        const Vertex p = place[v];
        if (p == 0) return;
        Weight leaving = 0;
        graph.for_each_arc(v, [&](Vertex u, Weight weight) {
            if (place[u] != p) leaving += weight;
            if (place[u] >= p || place[u] == 0) return;
            const auto [ancestor, first, second] = tree.common_ancestor(p, place[u]);
            if (ancestor != 0) fetch_add(sums.leaving[ancestor], -2 * weight);
            if (second == no_vertex || tree.chain_of[first] != tree.chain_of[second]) return;
            fetch_add(sums.within[tree.chain_of[first]], weight);
            if (second == first + 1) fetch_add(sums.to_next[first], weight);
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
    const auto [leaving, to_next, within] =
        sum_cut_weights(context, graph, node_of, tree, rooted.chain_count());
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
