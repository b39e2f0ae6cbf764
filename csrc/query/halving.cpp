#include "query/halving.hpp"

#include <numeric>
#include <tuple>

#include "support/sort.hpp"

namespace mincut {
namespace {

// The limits of Effort::bounded: half a gigabyte at four bytes a sum, and some seconds.
constexpr Weight largest_table = Weight{1} << 27;
constexpr double most_table_steps = 1e10;
// Meeting in the middle lists 2^(k/2) subsets of k numbers: microseconds for the first attempt,
// and a fraction of a second for the second.
constexpr std::size_t first_attempt_numbers = 16, second_attempt_numbers = 44;
// A table within these limits is cheaper than the second attempt.
constexpr Weight quick_table = Weight{1} << 22;
constexpr double quick_table_steps = 1e7;

Weight sum_of(const Array<Weight>& numbers) {
    return std::accumulate(numbers.begin(), numbers.end(), Weight{0});
}

struct Subset {
    Weight sum;
    std::uint64_t members;
};

// All subsets of numbers[first .. last), by ascending sum.
Array<Subset> all_subsets(const Array<Weight>& numbers, std::size_t first, std::size_t last) {
    Array<Subset> subsets(1, {0, 0});
    for (std::size_t i = first; i < last; ++i) {
        Array<Subset> with = subsets.copy(), merged(2 * subsets.size());
        for (Subset& s : with) s = {s.sum + numbers[i], s.members | std::uint64_t{1} << i};
        std::merge(subsets.begin(), subsets.end(), with.begin(), with.end(), merged.begin(),
                   [](const Subset& a, const Subset& b) { return a.sum < b.sum; });
        subsets = std::move(merged);
    }
    return subsets;
}

// The subset of greatest sum up to `limit`.
Subset meet_in_the_middle(const Array<Weight>& numbers, Weight limit) {
    const Array<Subset> low = all_subsets(numbers, 0, numbers.size() / 2),
                        high = all_subsets(numbers, numbers.size() / 2, numbers.size());
    Subset best{0, 0};
    const Subset* partner = &high.back();
    for (const Subset& s : low) {
        if (s.sum > limit) break;
        while (s.sum + partner->sum > limit) --partner;
        if (s.sum + partner->sum > best.sum)
            best = {s.sum + partner->sum, s.members | partner->members};
    }
    return best;
}

// Puts the two largest numbers on opposite sides, leaving their difference, until `kept` remain.
std::optional<Sides> by_differencing(Context& context, const Array<Weight>& numbers,
                                     std::size_t kept) {
    struct Entry {
        Weight number;
        Vertex owner;
        bool operator<(Entry b) const {
            return std::tie(number, owner) < std::tie(b.number, b.owner);
        }
    };
    Array<Entry> heap(numbers.size());
    for (Vertex i = 0; i < numbers.size(); ++i) heap[i] = {numbers[i], i};
    std::make_heap(heap.begin(), heap.end());
    const auto pop = [&] {
        std::pop_heap(heap.begin(), heap.end());
        return heap.pop_back();
    };
    struct Opposed {
        Vertex smaller, larger;
    };
    Array<Opposed> opposed;
    while (heap.size() > kept) {
        context.check_step(heap.size());
        const Entry larger = pop(), smaller = pop();
        heap.push_back({larger.number - smaller.number, larger.owner});
        std::push_heap(heap.begin(), heap.end());
        opposed.push_back({smaller.owner, larger.owner});
    }
    Array<Weight> rest;
    Array<Vertex> owner;
    while (!heap.empty()) rest.push_back(heap[0].number), owner.push_back(pop().owner);
    const Weight half = sum_of(rest) / 2;
    const Subset best = meet_in_the_middle(rest, half);
    if (best.sum < half && !opposed.empty()) return std::nullopt;

    Sides sides(numbers.size());
    for (std::size_t i = 0; i < owner.size(); ++i) sides[owner[i]] = best.members >> i & 1;
    for (Offset i = opposed.size(); i-- > 0;) sides[opposed[i].smaller] = !sides[opposed[i].larger];
    return sides;
}

// A bit for each sum that can be reached, and the number with which it was reached first.
Sides by_table(Context& context, const Array<Weight>& numbers, Weight half) {
    const Weight words = half / 64 + 1;
    auto reached = Array<std::uint64_t>::zeros(words);
    Array<Vertex> reached_with(words * 64);
    auto is_reached = [&](Weight sum) { return reached[sum / 64] >> sum % 64 & 1; };
    reached[0] = 1;
    Weight so_far = 0;
    for (Vertex i = 0; i < numbers.size() && !is_reached(half); ++i) {
        context.check(static_cast<double>(i) / numbers.size());
        const Weight skip = numbers[i] / 64, shift = numbers[i] % 64;
        so_far += numbers[i];
        for (Weight w = std::min(so_far / 64, words - 1); w >= skip; --w) {
            std::uint64_t fresh = reached[w - skip] << shift;
            if (shift && w > skip) fresh |= reached[w - skip - 1] >> (64 - shift);
            fresh &= ~reached[w];
            reached[w] |= fresh;
            for (; fresh; fresh &= fresh - 1) reached_with[w * 64 + __builtin_ctzll(fresh)] = i;
        }
    }
    Sides sides = Sides::zeros(numbers.size());
    Weight sum = half;
    while (!is_reached(sum)) --sum;
    for (; sum > 0; sum -= numbers[reached_with[sum]]) sides[reached_with[sum]] = 1;
    return sides;
}

std::optional<Sides> halve_bundles(Context& context, Array<Weight> bundles, Effort effort) {
    Weight divisor = 0;
    for (Weight bundle : bundles) divisor = std::gcd(divisor, bundle);
    for (Weight& bundle : bundles) bundle /= divisor;
    if (auto sides = by_differencing(context, bundles, first_attempt_numbers)) return sides;

    const Weight half = sum_of(bundles) / 2;
    const double steps = half / 64.0 * bundles.size();
    const bool table_is_quick = half < quick_table && steps < quick_table_steps;
    if (!table_is_quick)
        if (auto sides = by_differencing(context, bundles, second_attempt_numbers)) return sides;
    if (effort == Effort::bounded && (half > largest_table || steps > most_table_steps))
        return std::nullopt;
    return by_table(context, bundles, half);
}

}  // namespace

std::optional<Sides> halve(Context& context, const Array<Weight>& numbers, Effort effort) {
    Sides sides = Sides::zeros(numbers.size());
    const Weight* const largest = std::max_element(numbers.begin(), numbers.end());
    if (*largest >= sum_of(numbers) / 2) {
        sides[largest - numbers.begin()] = 1;
        return sides;
    }

    Array<Weight> distinct = numbers.copy();
    parallel_sort(context, distinct, [](Weight number) { return number; }, std::less<>());
    Array<Vertex> copies;
    for (std::size_t i = 0; i < distinct.size(); ++i) {
        if (i == 0 || distinct[i] != distinct[i - 1]) copies.push_back(0);
        if (distinct[i] > 0) ++copies.back();  // a zero changes no sum, and stays on side 0
    }
    distinct.resize(std::unique(distinct.begin(), distinct.end()) - distinct.begin());
    auto for_each_bundle = [&](auto visit) {
        for (Vertex k = 0; k < copies.size(); ++k)
            for (Vertex left = copies[k], size = 1; left > 0; left -= size, size *= 2)
                visit(k, size = std::min(size, left));
    };
    Array<Weight> bundles;
    for_each_bundle([&](Vertex k, Vertex size) { bundles.push_back(distinct[k] * size); });
    const std::optional<Sides> chosen = halve_bundles(context, std::move(bundles), effort);
    if (!chosen) return std::nullopt;

    auto wanted = Array<Vertex>::zeros(copies.size());
    std::size_t bundle = 0;
    for_each_bundle([&](Vertex k, Vertex size) { wanted[k] += (*chosen)[bundle++] * size; });
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        context.check_step(i);
        const Weight* const found = std::lower_bound(distinct.begin(), distinct.end(), numbers[i]);
        if (Vertex& left = wanted[found - distinct.begin()]; left > 0) --left, sides[i] = 1;
    }
    return sides;
}

}  // namespace mincut
