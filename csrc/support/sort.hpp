// Parallel sample sort (Frazer and McKellar): splitters from a sample cut the values into buckets,
// which are sorted apart, by radix. Cost: O(n log n), and a second array. Equal values share a
// bucket, and so a thread.
#pragma once

#include "support/parallel.hpp"

namespace mincut {

// Radix sort on the leading bits in which the keys differ, with `size` values of `spare` space. It
// saves the mispredicted branches of std::sort. A level takes 8 bits, so there are at most 8.
template <class T, class Key, class Less>
void radix_sort(T* values, T* spare, std::size_t size, Key key, Less less) {
    constexpr std::size_t bins = 256, most_compared = 12;  // so few are sorted by insertion
    std::uint64_t differing = 0;
    for (std::size_t i = 1; i < size && size > most_compared; ++i)
        differing |= key(values[i]) ^ key(values[0]);
    if (!differing && std::is_sorted(values, values + size, less)) return;  // many may be equal
    if (!differing) return std::sort(values, values + size, less);
    const int shift = std::max(0, 56 - __builtin_clzll(differing));
    const auto bin = [&](const T& value) { return (key(value) >> shift) % bins; };
    std::size_t next[bins] = {}, begin = 0;
    for (std::size_t i = 0; i < size; ++i) ++next[bin(spare[i] = values[i])];
    for (std::size_t& place : next) begin += std::exchange(place, begin);
    for (std::size_t i = 0; i < size; ++i) values[next[bin(spare[i])]++] = spare[i];
    begin = 0;
    for (const std::size_t end : next) {
        if (end > begin + 1) radix_sort(values + begin, spare, end - begin, key, less);
        begin = end;
    }
}

// key(value) is a word, and `less_if_tied` orders the values of one key.
template <class T, class Key, class Less>
void parallel_sort(Context& context, Array<T>& values, Key key, Less less_if_tied) {
    const auto less = [&](const T& a, const T& b) {
        return key(a) != key(b) ? key(a) < key(b) : less_if_tied(a, b);
    };
    // A bucket's number fits a byte. Sixteen samples a bucket keep most within a half of the mean.
    constexpr std::size_t max_buckets = 256, oversampling = 16;
    const std::size_t size = values.size(), parts = team_size(context, size);
    std::size_t buckets = max_buckets;
    while (buckets * context.grain > size) buckets /= 2;
    if (buckets < 2) return std::sort(values.begin(), values.end(), less);

    Array<T> splitters(buckets * oversampling);
    for (std::size_t i = 0; i < splitters.size(); ++i)
        splitters[i] = values[i * size / splitters.size()];
    std::sort(splitters.begin(), splitters.end(), less);
    for (std::size_t i = 1; i < buckets; ++i) splitters[i] = splitters[i * oversampling];
    // A binary search whose steps need no branch on the comparison.
    const auto bucket_of = tabulate<std::uint8_t>(context, size, [&](std::size_t i) {
        std::size_t bucket = 0;
        for (std::size_t step = buckets / 2; step > 0; step /= 2)
            bucket += step * less(splitters[bucket + step], values[i]);
        return bucket;
    });

    Array<std::size_t> next(parts * max_buckets, 0), start(buckets + 1, size);
    const auto for_each_value = [&](auto visit) {
        parallel_tasks(context, parts, [&](std::size_t part, int) {
            for (std::size_t i = size * part / parts, end = size * (part + 1) / parts; i < end; ++i)
                visit(i, next[part * max_buckets + bucket_of[i]]++);
        });
    };
    for_each_value([](std::size_t, std::size_t) {});
    for (std::size_t bucket = 0, total = 0; bucket < buckets; ++bucket) {
        start[bucket] = total;
        for (std::size_t part = 0; part < parts; ++part)
            total += std::exchange(next[part * max_buckets + bucket], total);
    }
    Array<T> moved(size);
    for_each_value([&](std::size_t i, std::size_t place) { moved[place] = values[i]; });
    values.swap(moved);
    parallel_tasks(context, buckets, [&](std::size_t bucket, int) {
        const std::size_t first = start[bucket];
        radix_sort(values.data() + first, moved.data() + first, start[bucket + 1] - first, key,
                   less);
    });
}

}  // namespace mincut
