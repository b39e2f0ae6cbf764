#include "flow/layout.hpp"

#include "graph/sample.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

bool is_scattered(const Context& context, const Graph& graph) {
    const Offset near = 4 * context.grain;  // so many vertices fit in the cache
    if (graph.n() < 4 * near) return false;
    return commonest(graph.n(), [&](Vertex v) {
        const Span<Vertex> row = graph.neighbors(v);
        const Vertex u = row[scramble(v) % row.size()];
        return std::max(u, v) - std::min(u, v) > near;
    });
}

}  // namespace

Layout::Layout(Context& context, const Graph& graph) {
    if (!is_scattered(context, graph)) return;
    const Vertex n = graph.n();
    order_ = Array<Vertex>(Offset{n} + 1);
    auto met = Array<std::uint8_t>::zeros(n);
    order_[0] = 0, met[0] = true;
    for (Vertex head = 0, fetched = 0, tail = 1; head < tail; ++head) {
        context.check_step(head);
        for (; fetched < std::min(tail, head + 8); ++fetched)
            __builtin_prefetch(graph.neighbors(order_[fetched]).begin());
        for (Vertex v : graph.neighbors(order_[head])) {
            __builtin_prefetch(&graph.offsets[v]);
            order_[tail] = v, tail += !std::exchange(met[v], true);
        }
    }
    places_ = Array<Vertex>(n);
    parallel_for(context, n, [&](Vertex place) { places_[order_[place]] = place; });
}

}  // namespace mincut
