// Merges the repeats of each pair exactly, by any rule, however many edges there are.
//
// A hash of its pair sends each edge to a bucket of a spool. There are enough buckets that each
// thread can sort one in memory. Cost: 8 bytes an edge in the spool, and 8 more for a weight.
#pragma once

#include "stream/edges.hpp"
#include "stream/spool.hpp"
#include "stream/statistics.hpp"

namespace mincut {

class Distinct final : public EdgeConsumer {
public:
    // It takes up to `budget_bytes` for about `edges` edges.
    Distinct(Context& context, std::uint64_t edges, std::size_t budget_bytes,
             const SpoolOptions& spool);

    void take(Edges& batch, int worker) override;

    // Hands each pair to the consumer once. It adds to the degrees, if they are given.
    StreamStatistics replay(Duplicates duplicates, EdgeConsumer& consumer, Degrees* degrees,
                            Removed& removed);

private:
    struct Worker {
        std::vector<Edges> buckets;
        Record record;
    };
    void flush(Worker& mine, std::size_t bucket);

    Context& context_;
    const std::size_t bucket_size_, buckets_, batch_;
    Spool spool_;
    PerWorker<Worker> workers_;
};

}  // namespace mincut
