// Estimates from a sample, for choices that affect speed only.
#pragma once

#include <algorithm>

#include "support/array.hpp"
#include "support/random.hpp"
#include "support/types.hpp"

namespace mincut {

// Enough to find a label that most items have. A small input is sampled at one item in eight.
inline constexpr Offset max_sample = 128;
inline Offset sample_size_for(Offset items) { return std::min(items / 8 + 1, max_sample); }

// value(i) for `size` random i in [0, items), ascending. Needs items > 0.
template <class Value>
auto sorted_sample(Offset items, Offset size, Value value) {
    Array<decltype(value(items))> sample(size);
    Random random(items);
    for (auto& drawn : sample) drawn = value(random.next() % items);
    std::sort(sample.begin(), sample.end());
    return sample;
}

// The commonest of label(0), ..., label(items - 1) in a small sample. Needs items > 0.
template <class Label>
Vertex commonest(Offset items, Label label) {
    const auto sample = sorted_sample(items, sample_size_for(items), label);
    Offset best = 0;
    for (Offset i = 0, run = 0, longest = 0; i < sample.size(); ++i) {
        run = i > 0 && sample[i] == sample[i - 1] ? run + 1 : 1;
        if (run > longest) longest = run, best = i;
    }
    return sample[best];
}

}  // namespace mincut
