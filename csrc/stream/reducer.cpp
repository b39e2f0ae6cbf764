#include "stream/reducer.hpp"

#include "graph/sample.hpp"
#include "graph/union_find.hpp"

namespace mincut {
namespace {

// Memory. The classes take 8 bytes and 2 bits a vertex. A kept edge is charged what it takes while
// finish() builds a graph of it. The solver needs 72 bytes an edge, beside the 24 of that graph.
constexpr std::size_t class_bytes_per_vertex = 9;
constexpr std::size_t bytes_per_kept_edge(bool weighted) { return weighted ? 48 : 20; }
constexpr std::size_t solver_bytes_per_edge = 96;

// The kept edges at which to compact. A compaction costs O(n) and stops all workers, so they are
// proportional to n, plus a constant that amortises the stop. The first comes sooner, because no
// edge can be dropped until a scan has created a class.
constexpr std::size_t first_compaction(Vertex n) { return n / 8 + (1 << 15); }
constexpr std::size_t usual_compaction(Vertex n) { return n / 2 + (1 << 17); }
// Whether edges have weights is not known before the first. It fits with 16 bytes an edge, and as
// much again to scan.
constexpr std::size_t first_compaction_bytes_per_edge = 32;

// A Scan::high_degrees covers one kept edge in 16, or more if degrees tie: the densest part, where
// classes form first.
constexpr std::size_t scanned_one_in = 16;
// It creates no class of fewer vertices. The attachment rule adds only singletons to a class, so
// the members of a small class could not join a large one until the next scan.
constexpr std::size_t min_new_class = 64;
// A scan of fewer edges costs little beside reading the input, so finish() runs it in any case.
constexpr std::size_t few_edges = 1 << 16;
// A result that is sent on is scanned only if it is denser than this. Otherwise the scan costs
// more than the merge, where most of these edges fall within a class of another result.
constexpr std::size_t sent_edges_per_vertex = 4;

}  // namespace

// After any failure the state is invalid, and later steps are skipped. Only bad_alloc is absorbed;
// must_compact_ then sends a worker to the exclusive part of add_batch(), which frees the memory.
template <class Step>
void Reducer::unless_out_of_memory(Step step) {
    try {
        if (!out_of_memory_) step();
    } catch (const std::bad_alloc&) {
        out_of_memory_ = must_compact_ = true;
    } catch (...) {
        out_of_memory_ = true;
        throw;
    }
}

Reducer::Reducer(Context& context, Vertex n, const ReducerOptions& options)
    : context_(context),
      options_(options),
      n_(n),
      edge_bytes_(options.budget_bytes -
                  std::min(options.budget_bytes, class_bytes_per_vertex * n)),
      bound_(options.most),
      least_degree_(options.most),
      compact_at_(std::min(options.first_batch ? options.first_batch : first_compaction(n),
                           edge_bytes_ / first_compaction_bytes_per_edge)) {
    out_of_memory_ = edge_bytes_ == 0;
    // If only the greatest of a pair's weights counts, an attachment must not add them up.
    const bool ignores_repeats = options.repeats == Duplicates::max;
    unless_out_of_memory([&] { classes_ = Classes(n, ignores_repeats); });
}

void Reducer::start_from(const Array<Vertex>& leader) {
    if (out_of_memory_) return;
    parallel_for(context_, n_, [&](Vertex v) {
        if (leader[v] != v) classes_.merge(v, leader[v]);
    });
    classes_.reset_counters(context_, bound());
}

void Reducer::observe_degree(Weight degree) {
    if (degree >= options_.ignore_below) lower_to(bound_, degree), lower_to(least_degree_, degree);
}

// Calls fill() to prepare the batch, and keeps its edges between classes. A worker that finds
// enough edges kept then compacts them, once the others have finished their batches.
template <class Fill>
void Reducer::add_batch(Edges& batch, Fill fill) {
    unless_out_of_memory([&] {
        const std::shared_lock shared(compacting_);
        if (out_of_memory_) return;
        fill();
        batch.truncate(classes_.drop_and_attach(batch, 0, batch.size(), bound()));
        const std::lock_guard lock(appending_);
        kept_.append(batch);
        if (kept_.size() >= compact_at_) must_compact_ = true;
    });
    if (!must_compact_) return;
    const std::unique_lock exclusive(compacting_);
    if (must_compact_) unless_out_of_memory([&] { compact(); });
    if (out_of_memory_) kept_ = {}, classes_ = {};
    must_compact_ = false;
}

void Reducer::take(Edges& batch, int) {
    add_batch(batch, [] {});
}

// A row has all edges of its vertex, so its attachment to the largest class is summed on the spot.
// large_class_of tells which of the three largest classes holds a vertex, or gives 0.
void Reducer::take(const SimpleRows& rows, Edges& scratch) {
    add_batch(scratch, [&] {
        const Vertex* const targets = rows.targets;
        const Weight* const weights = rows.weights;
        const Weight bound = this->bound();
        const Classes::LargeClassMap large_class_of = classes_.large_class_of();
        scratch.resize(rows.end.back(), weights);
        Vertex* const ends = scratch.ends.data();
        std::size_t count = 0;
        for (std::size_t row = 0, begin = 0; row < rows.end.size(); begin = rows.end[row++]) {
            const auto u = static_cast<Vertex>(rows.first + row);
            const std::size_t end = rows.end[row];
            Weight attached = 0;
            for (std::size_t a = begin; a < end && attached <= bound; ++a)
                attached +=
                    (large_class_of[targets[a]] == Classes::largest) * (weights ? weights[a] : 1);
            if (attached > bound) classes_.join_largest(u);

            // Each edge is taken from the row of its greater end, since by then the other end has
            // usually had its chance to join too.
            const unsigned large = large_class_of[u];
            for (std::size_t a = begin; a < end; ++a) {
                const Vertex v = targets[a];
                if (v > u || (large && large_class_of[v] == large)) continue;
                ends[2 * count] = u, ends[2 * count + 1] = v;
                if (weights) scratch.weights[count] = weights[a];
                ++count;
            }
        }
        scratch.truncate(count);
    });
}

// Applies the attachment rule to the kept edges again. An edge counts only when one end is in a
// class, which for many of them has happened since they arrived.
void Reducer::recompute_attachments(Context& context) {
    const Weight bound = this->bound();
    classes_.reset_counters(context, bound);
    if (!classes_.any_merged()) return;
    kept_.filter_chunks(context, [&](std::size_t begin, std::size_t end, int) {
        return classes_.drop_and_attach(kept_, begin, end, bound);
    });
}

// A degree that both ends of about this many kept edges reach, from a sample.
std::uint32_t Reducer::degree_reached_by(std::size_t edges) const {
    if (edges >= kept_.size()) return 0;
    constexpr std::size_t samples = 16 * scanned_one_in;  // 16 in the densest part: error about 1/4
    const auto sample = sorted_sample(kept_.size(), samples, [&](Offset i) {
        return classes_.lesser_degree(kept_.ends[2 * i], kept_.ends[2 * i + 1]);
    });
    return sample[sample.size() - 1 - sample.size() * edges / kept_.size()];
}

// Merges nothing. Each vertex has one counter, which then holds its degree, not its attachment.
void Reducer::drop_edges_within_classes(Context& context) {
    classes_.reset_counters(context, bound());
    kept_.filter_chunks(context, [&](std::size_t begin, std::size_t end, int) {
        return classes_.drop_and_count_degrees(kept_, begin, end);
    });
    kept_.shrink_to_fit();
}

// Moves the edges for this kind of scan out of the kept ones, as many as the free memory allows.
Edges Reducer::take_edges_to_scan(Context& context, Scan which) {
    drop_edges_within_classes(context);
    // The scan has at most n vertices, and at most two for each edge; either gives a safe quota.
    const std::size_t spare = edge_bytes_ - std::min(edge_bytes_, kept_.bytes());
    const std::size_t each = scan_bytes_per_edge(weighted());
    const std::size_t quota = std::max((spare - std::min(spare, n_ * scan_bytes_per_vertex)) / each,
                                       spare / (each + 2 * scan_bytes_per_vertex));
    const std::uint32_t min_degree =
        degree_reached_by(which == Scan::high_degrees ? kept_.size() / scanned_one_in
                          : which == Scan::all_edges  ? kept_.size()
                                                      : quota);
    Edges chosen;
    PerWorker<Edges> found(context);
    std::atomic<bool> enough{false};
    kept_.filter_chunks(context, [&](std::size_t begin, std::size_t end, int worker) {
        if (enough) return end;
        found[worker].truncate(0);
        end = classes_.take_by_degree(kept_, begin, end, min_degree, found[worker]);
        const std::lock_guard lock(appending_);
        chosen.append(found[worker]);
        enough = chosen.size() >= quota;
        return end;
    });
    kept_.shrink_to_fit(), chosen.shrink_to_fit();
    return chosen;
}

// Merges by the certificate, which puts the edges that are still between classes back into kept_.
// Then the attachment rule extends the classes that it made. Returns whether it saw all edges.
bool Reducer::scan(Context& context, Scan which) {
    std::size_t min_size = which == Scan::high_degrees ? min_new_class : 0;
    if (options_.first_batch) min_size = std::min(min_size, options_.first_batch);
    Edges edges = take_edges_to_scan(context, which);
    const bool has_all = kept_.size() == 0;
    merge_by_certificate(context, std::move(edges), options_.repeats, bound(), min_size, classes_,
                         kept_);
    recompute_attachments(context);
    return has_all;
}

// Scans until at most `goal` edges are kept. Whenever a round removes no more than an eighth of
// them, the bound is lowered, so that more can be merged. It gives up at the least bound.
void Reducer::shrink_to(Context& context, std::size_t goal) {
    while (kept_.size() > goal) {
        const std::size_t before = kept_.size();
        const std::size_t enough = std::max(goal, before - before / 8 - 1);
        // Of edges in random order, the first that fit may be too sparse to hold a class. Those of
        // the highest degrees may hold one, which a further scan then extends.
        for (const Scan which : {Scan::all_edges, Scan::highest_that_fit, Scan::all_edges})
            if (scan(context, which) || kept_.size() <= enough) break;
        if (kept_.size() <= enough) continue;
        if (bound() == options_.least) return;
        // The bound falls at least halfway to `least`, which limits the rounds. It also falls to
        // the mean degree of the kept edges, a guess at where a scan starts to merge vertices.
        // The mean is over all n vertices, which errs low: at worst that costs another pass.
        const auto total = parallel_sum<double>(context, kept_.size(),
                                                [&](std::size_t i) { return kept_.weight(i); });
        const Weight halfway = options_.least + (bound() - options_.least) / 2;
        const auto mean = static_cast<Weight>(std::min<double>(2 * total / n_, halfway));
        lower_to(bound_, std::clamp(mean, options_.least, halfway));
    }
}

// Reduces the kept edges, by the cheapest means first, and sets when to do so next.
void Reducer::compact() {
    Context context(&context_);
    context.threads = context_.threads, context.grain = context_.grain;
    if (classes_.any_merged()) recompute_attachments(context);
    // Scanning only after growth by a half keeps the total cost of these scans linear.
    if (kept_.size() > most_kept_at_a_scan_ + most_kept_at_a_scan_ / 2) {
        most_kept_at_a_scan_ = kept_.size();
        scan(context, Scan::high_degrees);
    }
    // A quarter of the capacity must be free afterwards, or compactions would follow too closely.
    const std::size_t capacity = edge_bytes_ / bytes_per_kept_edge(weighted());
    const std::size_t goal = capacity * 3 / 4;
    shrink_to(context, goal);
    if (kept_.size() > goal) out_of_memory_ = true;
    // The threshold doubles until it reaches the usual batch, and is at least twice what is kept.
    const std::size_t usual = options_.first_batch ? options_.first_batch : usual_compaction(n_);
    compact_at_ = std::min(capacity, std::max(2 * kept_.size(), std::min(2 * compact_at_, usual)));
}

Reduced Reducer::finish(bool to_solve) {
    Reduced result;
    unless_out_of_memory([&] {
        // A vertex that joins a class in one round has its edges dropped in the next. Rounds go on
        // while each removes a quarter of the edges.
        for (std::size_t before = ~std::size_t{0}; kept_.size() < before - before / 4;) {
            before = kept_.size();
            recompute_attachments(context_);
        }
        const bool is_large_to_send = !to_solve && kept_.size() > sent_edges_per_vertex * n_;
        if (is_large_to_send || kept_.size() < few_edges) scan(context_, Scan::all_edges);
        if (to_solve) shrink_to(context_, edge_bytes_ / solver_bytes_per_edge);
        drop_edges_within_classes(context_);
        result.classes = partition_by(context_, n_, n_, [&](Vertex v) { return classes_.of(v); });
        classes_ = {};
        Removed removed;
        result.edges = kept_.to_graph(context_, n_, options_.repeats, removed);
    });
    kept_ = {}, classes_ = {};
    return result;
}

}  // namespace mincut
