#include "cactus/rooted.hpp"

namespace mincut {

// Peels leaf blocks off. A node keeps the count and the XOR of its remaining blocks, and a block
// the count of its remaining nodes, so that no adjacency lists are needed.
RootedCactus root_cactus(Context& context, const Cactus& cactus, Vertex root) {
    struct Remaining {
        Vertex count, mixed;
    };
    const Vertex blocks = cactus.block_count();
    auto at_node = Array<Remaining>::zeros(cactus.nodes);
    auto in_block = Array<Remaining>::zeros(blocks);
    Offset chained = 0;
    for (Vertex b = 0; b < blocks; ++b) {
        context.check_step(b);
        for (Vertex x : cactus.block(b)) {
            ++at_node[x].count, at_node[x].mixed ^= b;
            ++in_block[b].count, in_block[b].mixed ^= x;
        }
        chained += cactus.block(b).size() - 1;
    }
    const InputError fault("the tree edges and cycles do not form a connected cactus");
    if (chained + 1 != cactus.nodes) throw fault;

    RootedCactus rooted{Array<Vertex>(cactus.nodes), Array<Vertex>(Offset{blocks} + 1),
                        Array<Vertex>(blocks)};
    Vertex chain = blocks, place = cactus.nodes;
    rooted.chain_start[blocks] = place;
    for (Vertex leaf = 0; leaf < cactus.nodes; ++leaf) {
        context.check_step(leaf);
        for (Vertex x = leaf; x != root && at_node[x].count == 1;) {
            const Vertex b = at_node[x].mixed;
            at_node[x].count = 0;
            in_block[b].mixed ^= x;
            if (--in_block[b].count != 1) break;
            x = in_block[b].mixed;
            --at_node[x].count, at_node[x].mixed ^= b;

            const Span<Vertex> ring = cactus.block(b);
            const Vertex* const top = std::find(ring.begin(), ring.end(), x);
            place -= static_cast<Vertex>(ring.size() - 1);
            std::copy(ring.begin(), top, std::copy(top + 1, ring.end(), &rooted.order[place]));
            rooted.chain_start[--chain] = place;
            rooted.top[chain] = x;
        }
    }
    if (chain != 0) throw fault;
    rooted.order[0] = root;
    return rooted;
}

}  // namespace mincut
