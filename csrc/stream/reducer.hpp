// Groups the vertices of a graph into classes while its edges stream by, in any order, so that
// contracting the classes keeps each cut of at most `bound`.
//
// Invariant: no such cut divides a class, and each edge seen so far that joins two classes is kept,
// with its original ends. Edges within a class are dropped.
//
// The bound plays the part of the paper's upper bound on lambda, but it is only a guess. It starts
// at `most`, and falls to the least degree observed, and further if the kept edges do not fit in
// memory. That is safe: the invariant for one bound implies it for every smaller one. The caller
// contracts the classes and solves the result. If its lambda is at most the final bound, it has
// exactly the minimum cuts of the input. Otherwise the caller streams again, with a higher `least`.
//
// Two rules merge vertices. By the *attachment rule*, a vertex that is in no class yet joins one
// once its edges into it outweigh the bound (classes.hpp); this is cheap, but needs a class to
// start from. A *scan* of kept edges, that of Nagamochi and Ibaraki, creates classes and merges
// them (certificate.hpp); it is serial and far dearer. When enough edges are kept, a *compaction*
// applies both rules to them.
// Cost: O(1) an edge as it arrives, and O(n + kept edges) each time that a compaction applies a
// rule.
#pragma once

#include <mutex>
#include <shared_mutex>

#include "stream/certificate.hpp"
#include "stream/reduced.hpp"

namespace mincut {

struct ReducerOptions {
    Duplicates repeats = Duplicates::equal;     // sum or max; or equal, if no pair comes again
    Weight least = 0, most = max_total_weight;  // the bound stays between these
    // observe_degree() ignores a lower degree, which an earlier pass has found to be misleading.
    // The caller makes it `least` or more.
    Weight ignore_below = 0;
    std::size_t budget_bytes = 0;
    // For tests on small graphs: if not 0, it replaces each size in reducer.cpp that counts kept
    // edges or the vertices of a new class.
    std::size_t first_batch = 0;
};

// The whole adjacency lists of the vertices first, first + 1, ..., without loops or repeats. Over
// the stream, each edge appears once at each of its ends.
struct SimpleRows {
    Vertex first;
    const Array<std::uint32_t>& end;  // of each row, in `targets`
    const Vertex* targets;
    const Weight* weights;  // or null
};

class Reducer final : public EdgeConsumer {
public:
    Reducer(Context& context, Vertex n, const ReducerOptions& options);

    // Before any edge: no cut of at most the bound separates v from leader[v]. A leader is its own.
    void start_from(const Array<Vertex>& leader);

    // All workers may call these three at once.
    // A weighted degree, or an estimate of one, which lowers the bound.
    void observe_degree(Weight degree);
    void take(Edges& batch, int worker) override;
    void take(const SimpleRows& rows, Edges& scratch);

    Weight bound() const { return load(bound_); }
    // The least degree observed, which is what the bound would be with enough memory.
    Weight least_degree() const { return load(least_degree_); }
    // Whether the budget was too small even for the least bound. Later edges are then ignored.
    bool out_of_memory() const { return out_of_memory_; }

    // Consumes the reducer, and may lower the bound once more. The result is invalid if
    // out_of_memory() holds afterwards. With `to_solve`, it tries to leave the solver enough
    // memory; without, the edges were only a part of the graph, and the result is to be merged with
    // others.
    Reduced finish(bool to_solve);

private:
    // The edges to scan. If they do not fit in memory, the first of them are taken.
    enum class Scan { high_degrees, highest_that_fit, all_edges };

    template <class Step>
    void unless_out_of_memory(Step step);
    template <class Fill>
    void add_batch(Edges& batch, Fill fill);
    bool weighted() const { return kept_.weighted() || options_.repeats == Duplicates::sum; }
    void recompute_attachments(Context& context);
    void drop_edges_within_classes(Context& context);
    std::uint32_t degree_reached_by(std::size_t edges) const;
    Edges take_edges_to_scan(Context& context, Scan which);
    bool scan(Context& context, Scan which);
    void shrink_to(Context& context, std::size_t goal);
    void compact();

    Context& context_;
    const ReducerOptions options_;
    const Vertex n_;
    const std::size_t edge_bytes_;  // the budget, less the classes
    Weight bound_, least_degree_;
    Classes classes_;
    Edges kept_;
    std::size_t compact_at_, most_kept_at_a_scan_ = 0;  // numbers of kept edges
    std::atomic<bool> must_compact_{false}, out_of_memory_{false};
    std::shared_mutex compacting_;  // shared while a batch is added, exclusive during compact()
    std::mutex appending_;
};

}  // namespace mincut
