// The rows of a METIS file, pass after pass, without holding them.
//
// A row has all edges of its vertex, so one pass gives exact counts and degrees, merges repeated
// neighbours by any rule, and reports each degree to the reducer while it reduces.
#pragma once

#include "io/read/metis.hpp"
#include "io/read/symmetry.hpp"
#include "stream/reducer.hpp"
#include "stream/spool.hpp"
#include "stream/statistics.hpp"

namespace mincut {

class MetisStream final : public RowSink {
public:
    MetisStream(Context& context, const MetisHeader& header, Duplicates duplicates,
                SpoolOptions spool)
        : context_(context),
          header_(header),
          duplicates_(duplicates),
          spool_(std::move(spool)),
          workers_(context) {}

    // The settings of the next pass, and what it fills in.
    int decimals = 0;
    Reducer* reducer = nullptr;
    Degrees* degrees = nullptr;
    Weight* vertex_weights = nullptr;

    // A pass over the text, or with no text, over the rows that an earlier one spooled.
    StreamStatistics run(const TextSource* text, bool spooling);
    // Throws an InputError if the last pass found too few or too many edges, too much weight, or an
    // arc without an equal reverse. Unless that pass has ruled out the last, this takes another.
    void check(const TextSource* text);

private:
    struct Worker {
        Rows spooled;
        Record record;
        Array<std::uint32_t> end;
        Array<Vertex> targets;
        Array<Weight> weights;
        RowIndex index;
        Edges scratch;
        StreamStatistics statistics;
    };
    void take(const Rows& rows, int worker) override;
    SimpleRows simplify(const Rows& rows, Worker& mine) const;

    Context& context_;
    const MetisHeader header_;
    const Duplicates duplicates_;
    Spool spool_;
    PerWorker<Worker> workers_;
    bool spooling_ = false;
    MetisSummary summary_;
    StreamStatistics statistics_;
    std::optional<ArcBalance> balance_;  // during check()
};

}  // namespace mincut
