// Statistics of a stream, in constant space. Those of two parts combine to those of the whole.
#pragma once

#include <mutex>
#include <unordered_map>

#include "io/read/edges.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace mincut {

struct StreamStatistics {
    static constexpr int none = -999;  // below any exponent that parse_weight() accepts

    std::uint64_t loops = 0, zero_weights = 0, cut_short = 0;
    // Of the weights above 0, for choose_decimals(). Both pairs are equal if all weights are.
    std::uint64_t least_digits = ~std::uint64_t{0}, most_digits = 0;
    int least_exponent = 0, most_exponent = none;
    int magnitude = none;  // each weight is below 10^magnitude
    // These depend on the scale of the pass.
    std::uint64_t rounded = 0;
    __uint128_t total = 0;
    // These are known only where repeats were merged: the pairs, and what they weigh together.
    std::uint64_t merged = 0, pairs = 0;
    __uint128_t merged_total = 0;

    void add(const StreamStatistics& other) {
        loops += other.loops, zero_weights += other.zero_weights, cut_short += other.cut_short;
        widen(other.least_digits, other.most_digits, other.least_exponent, other.most_exponent);
        magnitude = std::max(magnitude, other.magnitude);
        rounded += other.rounded, total += other.total;
        merged += other.merged, pairs += other.pairs, merged_total += other.merged_total;
    }
    // Weight i of a block in units of 10^-decimals.
    Weight scale(const ParsedWeights& weights, std::size_t i, int decimals) {
        const int shift = decimals + (weights.exponents.empty() ? 0 : weights.exponents[i]);
        Rescaled scaled{weights.digits[i], true};
        if (shift != 0) scaled = rescale(scaled.value, shift);
        scaled.value = std::min<std::uint64_t>(scaled.value, max_total_weight);
        rounded += !scaled.exact, total += scaled.value;
        return static_cast<Weight>(scaled.value);
    }
    void add_to_range(const ParsedWeights& weights, std::size_t i) {
        const std::uint64_t digits = weights.digits[i];
        const int exponent = weights.exponents.empty() ? 0 : weights.exponents[i];
        if (digits == 0) return;
        if (digits > most_digits || exponent != least_exponent || exponent != most_exponent)
            magnitude = std::max(magnitude, digit_count(digits) + exponent);
        widen(digits, digits, exponent, exponent);
    }
    void widen(std::uint64_t least, std::uint64_t most, int low, int high) {
        least_digits = std::min(least_digits, least);
        most_digits = std::max(most_digits, most);
        least_exponent = std::min(least_exponent, low);
        most_exponent = std::max(most_exponent, high);
    }
};

// The number of neighbours and the weighted degree of each vertex.
struct Degrees {
    Array<Vertex> neighbors;
    Array<Weight> weights;

    void reset(Vertex n) { neighbors = Array<Vertex>::zeros(n), weights = Array<Weight>::zeros(n); }
    // For the given vertices, or for all if there are none.
    Array<Weight> weighted(Context& context, const Array<Vertex>& vertices) const {
        return vertices.empty() ? weights.copy() : gather(context, weights, vertices);
    }
    std::uint64_t edges_among(Context& context, const Array<Vertex>& component) const {
        const auto count = [&](Vertex i) { return neighbors[component[i]]; };
        return parallel_sum<std::uint64_t>(context, component.size(), count) / 2;
    }
};

// The weight of all lines at each of the few thousand names whose hash is least (a bottom-k
// sample). That estimates the least degree and the number of names, in constant space.
class DegreeSample {
public:
    void add(const EdgeBlock& block);

    std::uint64_t threshold = ~std::uint64_t{0};  // no hash above it is in the sample
    std::unordered_map<std::uint64_t, double> degrees;

private:
    std::mutex mutex_;
};

}  // namespace mincut
