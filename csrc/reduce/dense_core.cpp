// HeavyEdge against one large class, without contracting that class first.
//
// A short certificate gives a class that no minimum cut divides. A vertex whose edges into it
// outweigh the bound belongs to it too, and the rest of its row need not be read. In a social or
// web graph a few passes take in all but the fringe.
// Cost: the passes stop when they no longer pay, and read at most a few times m arcs in all.
#include "graph/sample.hpp"
#include "reduce/reductions.hpp"

namespace mincut {

// The certificate scans this share of the edges, and a few more so that it works on tiny graphs.
constexpr Offset certificate_share = 32, least_certificate_arcs = 16;
// A pass follows if the last one scanned in vain under this multiple of the arcs that it took in.
// Later rules spend several times as long on an arc as a pass does.
constexpr Offset max_missed_per_gained = 6;

void dense_core(Context& context, Kernel& kernel) {
    const Graph& graph = kernel.graph();
    const Vertex n = graph.n();
    partial_certificate(context, kernel, graph.m() / certificate_share + least_certificate_arcs);
    UnionFind& marks = kernel.marks(context);
    const Vertex seed =
        commonest(graph.targets.size(), [&](Offset arc) { return marks.find(graph.targets[arc]); });
    const Weight bound = kernel.bound();
    auto joins_by = [&](auto is_inside, Vertex v) {
        Weight attached = 0;
        for (Offset a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
            attached += is_inside(graph.targets[a]) * graph.weight(a);
            if (attached > bound) return true;
        }
        return false;
    };
    auto in_class = [&](Vertex v) { return marks.find(v) == seed; };
    // A sample tells whether the class reaches far enough to be worth a pass.
    const Offset all_arcs = graph.targets.size();
    const auto sample = sorted_sample(all_arcs, sample_size_for(all_arcs), [&](Offset arc) {
        return joins_by(in_class, graph.targets[arc]);
    });
    const Offset joining = std::count(sample.begin(), sample.end(), true);
    if (joining * max_missed_per_gained <= sample.size() - joining) return;

    auto inside = tabulate<std::uint8_t>(context, n, in_class);
    auto joins = [&](Vertex v) { return joins_by([&](Vertex u) { return load(inside[u]); }, v); };
    auto waiting = parallel_filter(
        context, n, [&](Vertex v) { return !inside[v] && kernel.degree(v) > bound; });
    for (bool pays = true; pays && !waiting.empty();) {
        std::atomic<Offset> gained{0}, missed{0};
        parallel_chunks(context, waiting.size(), [&](Offset begin, Offset end, int) {
            Offset arcs[2] = {0, 0};
            const auto test = [&](Offset i) {
                if (i + prefetch_distance < end) graph.prefetch_row(waiting[i + prefetch_distance]);
                const bool yes = joins(waiting[i]);
                arcs[yes] += graph.neighbor_count(waiting[i]);
                return yes;
            };
            // Joining in batches keeps the flags' cache lines from bouncing between threads.
            for_each_kept_batch(begin, end, test, [&](Span<Vertex> joined) {
                for (Vertex i : joined) store(inside[waiting[i]], 1);
                for (Vertex i : joined) marks.unite(seed, waiting[i]);
            });
            missed += arcs[0], gained += arcs[1];
        });
        pays = gained * max_missed_per_gained > missed;
        waiting = those_of(context, waiting, [&](Offset i) { return !inside[waiting[i]]; });
    }
}

}  // namespace mincut
