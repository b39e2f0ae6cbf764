// The VieCut upper bound (Henzinger, Noe, Schulz and Strash): cluster by label propagation,
// contract the clusters, and repeat. Every cluster is one side of a cut, and a light cut seldom
// runs through a cluster. The kernel's graph stays as it is.
// Cost: O(m); a level that does not halve the graph is the last.
#include "graph/contract.hpp"
#include "reduce/reductions.hpp"
#include "support/random.hpp"

namespace mincut {
namespace {

// Each round is a pass over the graph, and the clusters need only be rough.
constexpr int propagation_rounds = 2;

// Each vertex in turn takes the label that weighs most among its neighbours.
Partition propagate_labels(Context& context, const Graph& graph) {
    const Vertex n = graph.n();
    auto label = tabulate<Vertex>(context, n, [](Vertex v) { return v; });
    struct Votes {
        Array<Weight> weight;
        Array<Vertex> labels;
    };
    PerWorker<Votes> all_votes(context);
    for (int round = 0; round < propagation_rounds; ++round)
        parallel_chunks(context, n, [&](Vertex begin, Vertex end, int worker) {
            Votes& votes = all_votes[worker];
            if (votes.weight.empty()) votes.weight = Array<Weight>::zeros(n);
            for (Vertex v = begin; v < end; ++v) {
                graph.for_each_arc(v, [&](Vertex u, Weight weight) {
                    const Vertex vote = load(label[u]);
                    if (votes.weight[vote] == 0) votes.labels.push_back(vote);
                    votes.weight[vote] += weight;
                });
                std::pair<Weight, std::uint64_t> best{0, 0};
                Vertex winner = v;
                for (Vertex vote : votes.labels) {
                    const std::pair score{std::exchange(votes.weight[vote], 0),
                                          scramble(context.seed + Offset{v} * n + vote)};
                    if (score > best) best = score, winner = vote;
                }
                votes.labels.clear();
                store(label[v], winner);
            }
        });
    return partition_by(context, n, n, [&](Vertex v) { return label[v]; });
}

}  // namespace

void viecut(Context& context, Kernel& kernel) {
    Graph coarse;
    for (const Graph* graph = &kernel.graph();; graph = &coarse) {
        const Vertex n = graph->n();
        const Partition clusters = propagate_labels(context, *graph);
        if (clusters.count < 2) return;
        coarse = contract(context, *graph, clusters);
        kernel.tighten_upper_bound(parallel_min(context, coarse.n(), max_total_weight,
                                                [&](Vertex v) { return coarse.degree(v); }));
        if (coarse.n() > n / 2) return;
    }
}

}  // namespace mincut
