// The edges of one or more files, pass after pass, without holding them.
//
// The first pass collects the names and statistics, and spools what cannot be read again.
// number() then gives the vertices the order that EdgeList would. Each later pass hands a consumer
// the edges with those numbers and with whole weights. Small ids are ranked in a bit set; other
// names go through a NameTable.
#pragma once

#include <memory>

#include "io/read/edge_list.hpp"
#include "stream/edges.hpp"
#include "stream/spool.hpp"
#include "stream/statistics.hpp"
#include "support/ranked_set.hpp"

namespace mincut {

class EdgeStream final : public GraphSink {
public:
    // What a name in the table takes, at the peak, besides its text.
    static constexpr std::size_t bytes_per_name = 160;

    EdgeStream(Context& context, std::size_t budget_bytes, SpoolOptions spool);

    bool spooling = false;  // whether the first pass keeps the edges, for replay()
    void take(const EdgeBlock& block, int worker) override;
    // In place of a first pass: the names that a later one may meet. Each counts as a loop.
    void add_names(const Names& names);

    std::uint64_t text_bytes = 0;
    bool has_table = false;
    // If the names exceeded the budget, only the statistics of the first pass are valid.
    bool out_of_memory() const { return out_of_memory_; }
    StreamStatistics statistics;
    DegreeSample sample;

    // Fills in the names only.
    Loaded number(const EdgeRules& rules);

    // A later pass sets these two, has take() called on each file that was not spooled, and ends
    // with replay(), which returns what the pass has added up.
    int decimals = 0;
    EdgeConsumer* consumer = nullptr;  // may be null
    StreamStatistics replay();

private:
    // A block's ends, as small ids or as handles in the table.
    struct Coded {
        Edges edges;
        bool handles;
        ParsedWeights weights;
        Record record;
        StreamStatistics statistics;
    };
    bool narrow(const EdgeBlock& block, Array<Vertex>& ends) const;
    void encode(const EdgeBlock& block, bool small, Coded& coded);
    void deliver(Coded& coded, const ParsedWeights& weights, int worker);

    Context& context_;
    const std::size_t budget_bytes_;
    const std::uint64_t id_limit_;
    RankedSet ids_;
    std::uint64_t greatest_small_id_ = 0;
    std::unique_ptr<NameTable> table_ = std::make_unique<NameTable>();
    Spool spool_;
    PerWorker<Coded> workers_;
    std::mutex mutex_;
    std::atomic<bool> out_of_memory_{false}, rereads_{false};

    // The vertex of a small id is id - base_ if the ids are consecutive. Otherwise it is the id's
    // rank, or place_of_rank_[rank] if there are other names too.
    Vertex n_ = 0, base_ = 0;
    bool is_numbered_ = false, consecutive_ = false;
    Array<Vertex> place_of_rank_, place_of_handle_;
};

}  // namespace mincut
