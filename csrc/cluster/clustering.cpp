#include "cluster/clustering.hpp"

#include <cmath>

#include "support/parallel.hpp"

namespace mincut {
namespace {

Array<Fate> fates(const Clustering& clustering, const Array<Vertex>& given,
                  const Array<Vertex>& given_absent, Vertex given_count) {
    auto given_size = Array<Vertex>::zeros(given_count);
    for (const Array<Vertex>* clusters : {&given, &given_absent})
        for (Vertex c : *clusters)
            if (c != no_vertex) ++given_size[c];
    Array<Fate> fate(given_count, Fate::degraded);
    for (Vertex c = 0; c < clustering.count(); ++c) {
        const Vertex origin = clustering.origin[c];
        if (fate[origin] != Fate::degraded)
            fate[origin] = Fate::split;
        else
            fate[origin] = clustering.size[c] == given_size[origin] ? Fate::extant : Fate::reduced;
    }
    return fate;
}

}  // namespace

Clustering collect(Context& context, const Pieces& pieces, const Array<Vertex>& given,
                   const Array<Vertex>& given_absent, Vertex given_count,
                   const Threshold& threshold, Vertex min_size, bool cut) {
    const Offset n = given.size();
    Clustering result;
    result.cluster_of = Array<Vertex>(n + given_absent.size(), no_vertex);
    auto add_cluster = [&](Vertex origin) {
        result.origin.push_back(origin), result.size.push_back(0), result.lambda.push_back(0);
        return result.count() - 1;
    };
    if (!cut)
        for (Vertex c = 0; c < given_count; ++c) add_cluster(c);
    for (Vertex v = 0; v < n; ++v) {
        context.check_step(v);
        const Vertex leader = pieces.leader_of[v];
        if (leader == no_vertex) continue;
        const Vertex c = !cut          ? given[v]
                         : leader == v ? add_cluster(given[v])
                                       : result.cluster_of[leader];
        result.cluster_of[v] = c;
        if (++result.size[c] == 2) result.lambda[c] = pieces.lambda_at[leader];
    }
    if (!cut || min_size <= 1)
        for (Offset i = 0; i < given_absent.size(); ++i) {
            const Vertex c = cut ? add_cluster(given_absent[i]) : given_absent[i];
            result.cluster_of[n + i] = c, ++result.size[c], result.lambda[c] = 0;
        }
    result.well_connected = tabulate<std::uint8_t>(context, result.count(), [&](Vertex c) {
        const Vertex size = result.size[c];
        return size >= min_size && (size == 1 || threshold.is_beaten(result.lambda[c], size));
    });
    result.given_vertices = static_cast<Vertex>(n + given_absent.size() -
                                                std::count(given.begin(), given.end(), no_vertex));
    result.fate = fates(result, given, given_absent, given_count);
    return result;
}

void measure(Context& context, const Graph& graph, Clustering& clustering) {
    struct Sums {
        Offset inner_arcs;
        Weight volume, boundary;
    };
    const Array<Vertex>& cluster_of = clustering.cluster_of;
    auto sums = Array<Sums>::zeros(clustering.count());
    Weight total = 0;
    parallel_chunks(context, graph.n(), [&](Vertex begin, Vertex end, int) {
        Weight volume = 0;
        // Neighbouring vertices of one cluster share an atomic addition, to lessen contention.
        for (Vertex v = begin; v < end;) {
            const Vertex c = cluster_of[v];
            Sums run{};
            for (; v < end && cluster_of[v] == c; ++v)
                graph.for_each_arc(v, [&](Vertex u, Weight weight) {
                    const bool inner = cluster_of[u] == c;
                    run.inner_arcs += inner, run.volume += weight, run.boundary += !inner * weight;
                });
            volume += run.volume;
            if (c == no_vertex) continue;
            fetch_add(sums[c].inner_arcs, run.inner_arcs);
            fetch_add(sums[c].volume, run.volume), fetch_add(sums[c].boundary, run.boundary);
        }
        fetch_add(total, volume);
    });
    clustering.edges =
        tabulate<Offset>(context, sums.size(), [&](Vertex c) { return sums[c].inner_arcs / 2; });
    clustering.conductance = tabulate<double>(context, sums.size(), [&](Vertex c) {
        const Weight smaller = std::min(sums[c].volume, total - sums[c].volume);
        return smaller ? static_cast<double>(sums[c].boundary) / smaller : std::nan("");
    });
}

}  // namespace mincut
