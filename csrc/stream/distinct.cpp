#include "stream/distinct.hpp"

#include "support/sort.hpp"

namespace mincut {
namespace {

// An entry takes up to 24 bytes in a growing array, and 16 more to sort. A bucket may have a
// quarter more of them than the mean.
constexpr std::size_t bytes_per_edge = 50;
// The edges of a bucket, and of a batch. The greater limits keep a bucket to about 100 MB and a
// batch in cache; the lesser one keeps a tiny budget from making a bucket for each edge.
constexpr std::size_t min_edges = 16, max_bucket = 1 << 21, max_batch = 4096;
// A pending edge takes up to 16 bytes, and the batches get half of the budget.
constexpr std::size_t batch_bytes_per_edge = 32;
constexpr std::size_t ahead = 12;  // edges to prefetch, which cover the latency of a cache miss

std::uint64_t pair_of(const Edges& edges, std::size_t i) {
    const auto [u, v] = std::minmax(edges.ends[2 * i], edges.ends[2 * i + 1]);
    return std::uint64_t{u} << 32 | v;
}

struct Entry {
    std::uint64_t pair;
    Weight weight;
};

// Leaves one entry for each pair, and returns how many went. Lowers `conflict` to the least pair
// whose weights `duplicates` refuses to merge.
Offset merge_repeats(Array<Entry>& entries, Duplicates duplicates, std::uint64_t& conflict) {
    radix_sort(
        entries.data(), Array<Entry>(entries.size()).data(), entries.size(),
        [](Entry entry) { return entry.pair; }, [](Entry a, Entry b) { return a.pair < b.pair; });
    Offset kept = 0, count = entries.size();
    for (const Entry entry : entries)
        if (kept == 0 || entries[kept - 1].pair != entry.pair)
            entries[kept++] = entry;
        else if (!merge_weight(duplicates, entries[kept - 1].weight, entry.weight))
            lower_to(conflict, entry.pair);
    entries.resize(kept);
    return count - kept;
}

void add_degrees(const Edges& edges, Degrees& degrees) {
    for (std::size_t end = 0; end < edges.ends.size(); ++end) {
        if (end + 2 * ahead < edges.ends.size()) {
            __builtin_prefetch(&degrees.neighbors[edges.ends[end + 2 * ahead]]);
            __builtin_prefetch(&degrees.weights[edges.ends[end + 2 * ahead]]);
        }
        fetch_add(degrees.neighbors[edges.ends[end]], 1);
        fetch_add(degrees.weights[edges.ends[end]], edges.weight(end / 2));
    }
}

}  // namespace

Distinct::Distinct(Context& context, std::uint64_t edges, std::size_t budget_bytes,
                   const SpoolOptions& spool)
    : context_(context),
      bucket_size_(std::clamp(budget_bytes / bytes_per_edge, min_edges, max_bucket)),
      buckets_(context.threads * (1 + edges / bucket_size_)),
      batch_(std::clamp<std::size_t>(
          budget_bytes / batch_bytes_per_edge / buckets_ / context.threads, min_edges, max_batch)),
      spool_(spool, buckets_),
      workers_(context) {}

void Distinct::flush(Worker& mine, std::size_t bucket) {
    Edges& edges = mine.buckets[bucket];
    if (edges.size() > 0) spool_.write(mine.record, bucket, std::tie(edges.ends, edges.weights));
    edges.truncate(0);
}

void Distinct::take(Edges& batch, int worker) {
    Worker& mine = workers_[worker];
    mine.buckets.resize(buckets_);
    for (std::size_t i = 0; i < batch.size(); ++i) {
        const std::size_t bucket = (scramble(pair_of(batch, i)) >> 32) * buckets_ >> 32;
        Edges& edges = mine.buckets[bucket];
        edges.push_back(batch.ends[2 * i], batch.ends[2 * i + 1], batch.weight(i),
                        batch.weighted());
        if (edges.size() == batch_) flush(mine, bucket);
    }
}

StreamStatistics Distinct::replay(Duplicates duplicates, EdgeConsumer& consumer, Degrees* degrees,
                                  Removed& removed) {
    for (int worker = 0; worker < workers_.size(); ++worker) {
        Worker& mine = workers_[worker];
        for (std::size_t bucket = 0; bucket < mine.buckets.size(); ++bucket) flush(mine, bucket);
        mine.buckets.clear();
    }
    PerWorker<StreamStatistics> found(context_);
    std::uint64_t conflict = ~std::uint64_t{0};
    parallel_tasks(context_, buckets_, [&](std::size_t bucket, int worker) {
        StreamStatistics& statistics = found[worker];
        Edges edges;
        Array<Entry> entries;
        const std::size_t records = spool_.size(bucket), mean = bucket_size_ / context_.threads;
        for (std::size_t index = 0, distinct = mean; index < records;) {
            spool_.read(workers_[worker].record, bucket, index++,
                        std::tie(edges.ends, edges.weights));
            for (std::size_t i = 0; i < edges.size(); ++i)
                entries.push_back({pair_of(edges, i), edges.weight(i)});
            // One pair may have any number of repeats, so an overfull bucket is merged on the way.
            if (index < records && entries.size() < distinct + distinct / 4) continue;
            statistics.merged += merge_repeats(entries, duplicates, conflict);
            distinct = std::max(mean, entries.size());
        }
        const bool weighted =
            std::any_of(entries.begin(), entries.end(), [](Entry e) { return e.weight != 1; });
        const auto send = [&] {
            if (degrees) add_degrees(edges, *degrees);
            if (edges.size() > 0) consumer.take(edges, worker);
            edges.truncate(0);
        };
        edges.truncate(0);
        for (const auto [pair, weight] : entries) {
            edges.push_back(pair >> 32, static_cast<Vertex>(pair), weight, weighted);
            ++statistics.pairs, statistics.merged_total += weight;
            if (edges.size() == max_batch) send();
        }
        send();
    });
    removed.conflict_u = conflict >> 32, removed.conflict_v = static_cast<Vertex>(conflict);
    StreamStatistics statistics;
    for (int worker = 0; worker < found.size(); ++worker) statistics.add(found[worker]);
    return statistics;
}

}  // namespace mincut
