// The test of a well-connected piece: lambda > T(n), in the graph's own unit of weight.
//
// Floating point decides where the two are further apart than its error could ever be. The rest,
// ties above all, goes to the caller's exact arithmetic, once for each n.
#pragma once

#include <mutex>
#include <unordered_map>

#include "support/types.hpp"

namespace mincut {

class Threshold {
public:
    enum class Growth { power, log2, log10 };
    // Returns T(n) rounded down, but at most max_total_weight; or -1 to stop. Any thread calls it.
    using Exact = Weight (*)(void* owner, Vertex n);

    // T(n) is factor * n^exponent, or factor * log n. Neither number is negative.
    Threshold(double factor, Growth growth, double exponent, Exact exact, void* owner)
        : factor_(factor), exponent_(exponent), growth_(growth), exact_(exact), owner_(owner) {}

    bool is_beaten(Weight lambda, Vertex n) const;
    // Any lambda above this beats T(n). It is less than max_total_weight.
    Weight ceiling(Vertex n) const;

private:
    double estimate(Vertex n) const;
    Weight rounded_down(Vertex n) const;

    const double factor_, exponent_;
    const Growth growth_;
    const Exact exact_;
    void* const owner_;
    mutable std::mutex mutex_;
    mutable std::unordered_map<Vertex, Weight> known_;
};

}  // namespace mincut
