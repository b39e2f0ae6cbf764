#include "cactus/tour.hpp"

#include "cactus/cut_tree.hpp"
#include "graph/sample.hpp"
#include "support/list_ranking.hpp"
#include "support/parallel.hpp"

namespace mincut {

CactusTour::CactusTour(Context& context, const Cactus& cactus, Vertex root) : cactus_(cactus) {
    const Vertex ends = checked_node(cactus.tree_edges.size());
    const Vertex arcs = checked_node(ends + cactus.cycle_nodes.size());
    const auto head = [ends, on_edge = cactus.tree_edges.data(),
                       on_cycle = cactus.cycle_nodes.data()](Offset a) {
        return a < ends ? on_edge[a] : on_cycle[a - ends];
    };
    const Vertex hub = commonest(arcs, head);

    // Each node gets any one of the arcs to it, and the others are spliced to that one.
    Array<Vertex> next(arcs), arc_to(cactus.nodes);
    parallel_chunks(context, arcs, [&](Vertex begin, Vertex end, int) {
        Vertex to_hub = no_vertex;  // the threads would contend for its entry
        for (Vertex a = begin; a < end; ++a) {
            next[a] = a < ends ? a ^ 1 : a + 1;
            store(*(head(a) == hub ? &to_hub : &arc_to[head(a)]), a);
        }
        if (to_hub != no_vertex) store(arc_to[hub], to_hub);
    });
    parallel_for(context, cactus.cycle_count(), [&](Vertex c) {
        next[ends + cactus.cycle_start[c + 1] - 1] =
            static_cast<Vertex>(ends + cactus.cycle_start[c]);
    });
    parallel_chunks(context, arcs, [&](Vertex begin, Vertex end, int) {
        const auto splice = [&](Vertex a) { next[a] = exchange(next[arc_to[head(a)]], next[a]); };
        Vertex to_hub = no_vertex;
        for_each_kept(
            begin, end, [&](Vertex a) { return arc_to[head(a)] != a; },
            [&](Vertex a) {
                if (head(a) != hub) return splice(a);
                to_hub = std::min(to_hub, a);
                std::swap(next[a], next[to_hub]);
            });
        if (to_hub != no_vertex) splice(to_hub);
    });

    rank_list(context, next, next[arc_to[root]]);
    gather_in_place(context, next, arc_to);
    arrival_ = std::move(next), visit_ = std::move(arc_to);
}

}  // namespace mincut
