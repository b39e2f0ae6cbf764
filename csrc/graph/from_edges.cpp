#include "graph/from_edges.hpp"

#include <functional>
#include <numeric>
#include <tuple>

#include "support/parallel.hpp"

namespace mincut {
namespace {

// Each bucket is a place that is being written to; this many such lines fit the first-level cache.
constexpr Vertex wanted_buckets = 512;
// Fewer rows would make a bucket too small a task, and more would not fit `Buckets::row`.
constexpr int least_shift = 6, most_shift = 16;
constexpr std::size_t padding = 16;  // two cache lines between the counters of two threads

// More parts than threads even out the work, but each has a place in every bucket.
constexpr std::size_t parts_per_thread = 12;

void note_conflict(Removed& removed, Vertex u, Vertex v) {
    if (std::tie(u, v) < std::tie(removed.conflict_u, removed.conflict_v))
        removed.conflict_u = u, removed.conflict_v = v;
}

__uint128_t sum_of(const Weight* weights, Offset count) {
    return std::accumulate(weights, weights + count, __uint128_t{0});
}

// simplify_rows() in steps, so that rows can be simplified while they are in cache.
class Simplifier {
public:
    Simplifier(Context& context, Graph& graph, Duplicates duplicates)
        : context_(context),
          graph_(graph),
          duplicates_(duplicates),
          kept_(graph.n()),
          workers_(context) {
        if (duplicates == Duplicates::sum && !graph.weighted())
            graph.weights = filled<Weight>(context, graph.targets.size(), 1);
    }

    void simplify(Vertex begin, Vertex end, int worker) {
        Worker& mine = workers_[worker];
        const Offset* const offsets = graph_.offsets.data();
        Vertex* const targets = graph_.targets.data();
        Weight* const weights = graph_.weighted() ? graph_.weights.data() : nullptr;
        bool has_zero = false;
        __uint128_t total = 0;
        for (Offset a = offsets[begin]; weights && a < offsets[end]; ++a)
            has_zero |= weights[a] == 0, total += static_cast<std::uint64_t>(weights[a]);
        for (Vertex u = begin; u < end; ++u) {
            const Offset first = offsets[u];
            const AdjacencyRow row{u, targets + first, weights ? weights + first : nullptr,
                                   offsets[u + 1] - first};
            kept_[u] = static_cast<Vertex>(row.size);
            if (!has_zero && mine.index.is_surely_simple(row)) continue;
            if (weights) total -= sum_of(row.weights, row.size);
            kept_[u] =
                simplify_row(context_, row, graph_.n(), duplicates_, mine.index, mine.removed);
            if (weights) total += sum_of(row.weights, kept_[u]);
            mine.dropped |= kept_[u] < row.size;
        }
        mine.total += total;
    }

    // After all rows: closes the gaps between them.
    Removed finish() {
        Removed removed;
        bool dropped = false;
        for (int worker = 0; worker < workers_.size(); ++worker) {
            const Removed& found = workers_[worker].removed;
            removed.merged += found.merged, removed.loops += found.loops;
            removed.zero_weights += found.zero_weights;
            note_conflict(removed, found.conflict_u, found.conflict_v);
            dropped |= workers_[worker].dropped, total += workers_[worker].total;
        }
        if (!dropped) return removed;
        Array<Offset> offsets =
            prefix_sums<Offset>(context_, graph_.n(), [&](std::size_t u) { return kept_[u]; });
        const auto close_gaps = [&](auto& values) {
            std::decay_t<decltype(values)> packed(offsets.back());
            parallel_for(context_, graph_.n(), [&](std::size_t u) {
                std::copy_n(values.data() + graph_.offsets[u], kept_[u],
                            packed.data() + offsets[u]);
            });
            values = std::move(packed);
        };
        close_gaps(graph_.targets);
        if (graph_.weighted()) close_gaps(graph_.weights);
        graph_.offsets = std::move(offsets);
        return removed;
    }

    __uint128_t total = 0;  // of the weights that stay, after finish()

private:
    struct Worker {
        RowIndex index;
        Removed removed;
        __uint128_t total;
        bool dropped;
    };

    Context& context_;
    Graph& graph_;
    const Duplicates duplicates_;
    Array<Vertex> kept_;
    PerWorker<Worker> workers_;
};

void finalize_weights(Graph& graph, __uint128_t total) {
    check_total_weight(total / 2);
    const auto has_zero = [&] { return std::count(graph.weights.begin(), graph.weights.end(), 0); };
    if (total == graph.weights.size() && !has_zero()) graph.weights = {};
}

// Arcs in buckets of 2^shift rows.
struct Buckets {
    int shift = 0;
    Array<Offset> start;
    Array<std::uint16_t> row;  // of each arc, within its bucket
};

// An array whose pages are faulted in, each by one thread. All threads are about to write all over
// it, and the system would otherwise clear a huge page for each of those that meet it together.
template <class T>
Array<T> with_pages(Context& context, std::size_t size) {
    constexpr std::size_t per_page = 4096 / sizeof(T), per_task = (2 << 20) / sizeof(T);
    Array<T> values(size);
    parallel_tasks(context, size / per_task, [&](std::size_t task, int) {
        for (std::size_t i = 0; i < per_task; i += per_page) values[task * per_task + i] = 0;
    });
    return values;
}

// Fills the graph's targets and weights, bucket by bucket. Leaves loops out.
Buckets distribute_arcs(Context& context, Vertex n, const Array<Vertex>& ends,
                        Array<Weight> weights, Graph& graph) {
    const std::size_t edges = ends.size() / 2;
    const std::size_t parts =
        std::clamp<std::size_t>(edges / context.grain, 1, parts_per_thread * context.threads);
    int shift = least_shift;
    while (shift < most_shift && (n >> shift) > wanted_buckets) ++shift;
    const std::size_t count = (std::size_t{n} >> shift) + 1, stride = count + padding;
    // The loop works on copies, which the compiler can keep in registers.
    const auto for_each_arc = [&](Array<Offset>& next, auto visit) {
        parallel_tasks(context, parts, [&](std::size_t part, int) {
            const auto run = [=, mine = &next[part * stride], ends = ends.data()](std::size_t i,
                                                                                  std::size_t end) {
                for (; i < end; ++i) {
                    const Vertex u = ends[2 * i], v = ends[2 * i + 1];
                    if (u != v)
                        visit(mine[u >> shift]++, u, v, i), visit(mine[v >> shift]++, v, u, i);
                }
            };
            const std::size_t end = edges * (part + 1) / parts;
            for (std::size_t i = edges * part / parts; i < end; i += context.grain)
                context.check(), run(i, std::min(end, i + context.grain));
        });
    };
    Array<Offset> next(parts * stride, 0);
    for_each_arc(next, [](Offset, Vertex, Vertex, std::size_t) {});

    Buckets buckets{shift, Array<Offset>(count + 1), {}};
    Offset arcs = 0;
    for (std::size_t bucket = 0; bucket < count; ++bucket) {
        buckets.start[bucket] = arcs;
        for (std::size_t part = 0; part < parts; ++part)
            arcs += std::exchange(next[part * stride + bucket], arcs);
    }
    buckets.start[count] = arcs;
    // No hardware prefetcher follows so many streams, so each write asks for its next cache line.
    const auto put = [](auto* place, auto value) {
        *place = value;
        __builtin_prefetch(reinterpret_cast<char*>(place) + 64, 1, 2);
    };
    // The weights go first, so that the targets can take the memory that they leave.
    if (!weights.empty()) {
        graph.weights = with_pages<Weight>(context, arcs);
        Array<Offset> places = next.copy();
        for_each_arc(
            places, [=, from = weights.data(), to = graph.weights.data()](
                        Offset at, Vertex, Vertex, std::size_t edge) { put(to + at, from[edge]); });
        weights = {};
    }
    buckets.row = with_pages<std::uint16_t>(context, arcs);
    graph.targets = with_pages<Vertex>(context, arcs);
    for_each_arc(next, [=, row = buckets.row.data(), targets = graph.targets.data(),
                        mask = (1u << shift) - 1](Offset at, Vertex u, Vertex v, std::size_t) {
        put(row + at, u & mask), put(targets + at, v);
    });
    return buckets;
}

// Sorts the arcs of one bucket by rows, by counting. A Place holds the number of those arcs.
template <class Place>
class BucketSorter {
public:
    // Takes the offsets of the bucket's first row and of its end, and sets those between them.
    void sort(const std::uint16_t* row_of, Offset* offsets, std::size_t rows, Graph& graph) {
        const Offset begin = offsets[0], size = offsets[rows] - begin;
        const std::uint16_t* const row = row_of + begin;
        start_.resize(rows + 1), place_.resize(size + ahead);
        Place *const start = start_.data(), *const place = place_.data();
        std::fill_n(start, rows + 1, 0), std::fill_n(place + size, ahead, 0);
        for (Offset i = 0; i < size; ++i) place[i] = start[row[i] + 1]++;
        for (std::size_t v = 1; v < rows; ++v) offsets[v] = begin + (start[v] += start[v - 1]);
        for (Offset i = 0; i < size; ++i) place[i] += start[row[i]];
        // One array at a time, since a bucket of both would not stay in the second-level cache.
        const auto permute = [&](auto* values, auto& sorted) {
            sorted.resize(size);
            auto* const to = sorted.data();
            for (Offset i = 0; i < size; ++i)
                __builtin_prefetch(to + place[i + ahead], 1), to[place[i]] = values[i];
            std::copy_n(to, size, values);
        };
        permute(graph.targets.data() + begin, targets_);
        if (graph.weighted()) permute(graph.weights.data() + begin, weights_);
    }

private:
    static constexpr Offset ahead = 16;  // arcs, which cover the latency of that cache

    Array<Place> start_, place_;
    Array<Vertex> targets_;
    Array<Weight> weights_;
};

// Sorts each bucket, and hands it to the simplifier.
template <class Place>
void sort_buckets(Context& context, const Buckets& buckets, Graph& graph, Simplifier& simplifier) {
    PerWorker<BucketSorter<Place>> sorters(context);
    const std::size_t count = buckets.start.size() - 1;
    const auto first_row = [&](std::size_t bucket) {
        return std::min<std::size_t>(bucket << buckets.shift, graph.n());
    };
    for (std::size_t bucket = 0; bucket <= count; ++bucket)
        graph.offsets[first_row(bucket)] = buckets.start[bucket];
    parallel_tasks(context, count, [&](std::size_t bucket, int worker) {
        const std::size_t first = first_row(bucket), end = first_row(bucket + 1);
        sorters[worker].sort(buckets.row.data(), &graph.offsets[first], end - first, graph);
        simplifier.simplify(first, end, worker);
    });
}

}  // namespace

Vertex simplify_row(Context& context, AdjacencyRow row, Vertex n, Duplicates duplicates,
                    RowIndex& index, Removed& removed) {
    const auto [u, targets, weights, size] = row;
    if (duplicates == Duplicates::keep) return static_cast<Vertex>(size);
    const bool may_repeat =
        std::adjacent_find(targets, targets + size, std::greater_equal<>()) != targets + size;
    if (may_repeat) index.start_row(std::min<Offset>(size, n));
    Vertex kept = 0;
    for (Offset i = 0; i < size; ++i) {
        context.check_step(i);
        const Vertex v = targets[i];
        const Weight weight = weights ? weights[i] : 1;
        if (v == u || weight == 0) {
            removed.loops += v == u, removed.zero_weights += u < v;
            continue;
        }
        const Vertex place = may_repeat ? index.first_place(v, kept) : kept;
        if (place == kept) {
            if (weights) weights[kept] = weight;
            targets[kept++] = v;
            continue;
        }
        removed.merged += u < v;
        if (weights && !merge_weight(duplicates, weights[place], weight))
            note_conflict(removed, u, v);
    }
    return kept;
}

Removed simplify_rows(Context& context, Graph& graph, Duplicates duplicates) {
    Simplifier simplifier(context, graph, duplicates);
    parallel_chunks(context, graph.n(), [&](Vertex begin, Vertex end, int worker) {
        simplifier.simplify(begin, end, worker);
    });
    return simplifier.finish();
}

void check_total_weight(__uint128_t total) {
    if (total >= max_total_weight)
        throw InputError("the edge weights add up to more than the limit of 2^62", 0,
                         "scale them down, or ignore them with {unweighted:True}");
}

void finalize_weights(Context& context, Graph& graph) {
    const auto weight = [&](std::size_t a) { return graph.weights[a]; };
    finalize_weights(graph, parallel_sum<__uint128_t>(context, graph.weights.size(), weight));
}

Graph graph_from_edges(Context& context, Vertex n, Array<Vertex> ends, Array<Weight> weights,
                       Duplicates duplicates, Removed& removed) {
    Graph graph;
    const std::size_t edges = ends.size() / 2;
    Buckets buckets = distribute_arcs(context, n, ends, std::move(weights), graph);
    ends = {};
    const std::size_t loops = edges - graph.m();
    graph.offsets = with_pages<Offset>(context, std::size_t{n} + 1);
    Simplifier simplifier(context, graph, duplicates);
    const auto sort =
        graph.targets.size() >> 32 ? sort_buckets<Offset> : sort_buckets<std::uint32_t>;
    sort(context, buckets, graph, simplifier);
    buckets = {};
    removed = simplifier.finish();
    removed.loops = loops;
    if (removed.conflict_u == no_vertex) finalize_weights(graph, simplifier.total);
    return graph;
}

}  // namespace mincut
