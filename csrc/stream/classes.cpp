#include "stream/classes.hpp"

#include "graph/sample.hpp"

namespace mincut {

// Keeps the edges between two classes for which keep(i, word of u, word of v) holds.
//
// Nearly all of the time goes into cache misses. Prefetches go to the second-level cache only,
// which allows more outstanding misses than the first. The map of large classes decides most edges;
// only the others read the words of their ends.
template <class Keep>
std::size_t Classes::filter(Edges& edges, std::size_t begin, std::size_t end, Keep keep) const {
    // The scratch arrays of a tile fit the first-level cache; `ahead` ends cover a miss's latency.
    constexpr std::size_t tile = 2048, ahead = 96;
    Vertex* const ends = edges.ends.data();
    Weight* const weights = edges.weighted() ? edges.weights.data() : nullptr;
    const Word* const words = words_.data();
    const LargeClassMap large_class_of = this->large_class_of();
    std::uint8_t large[2 * tile];
    std::uint16_t undecided[tile];

    std::size_t kept = begin;
    for (std::size_t first = begin; first < end; first += tile) {
        const std::size_t size = 2 * std::min(tile, end - first);
        const Vertex* const here = ends + 2 * first;
        const std::size_t last = 2 * (end - first) - 1;
        for (std::size_t k = 0; k < size; ++k) {
            __builtin_prefetch(large_class_of.words + here[std::min(k + ahead, last)] / 32, 0, 2);
            large[k] = large_class_of[here[k]];
        }
        std::size_t count = 0;
        for (std::size_t k = 0; k < size; k += 2)
            undecided[count] = k, count += (large[k] != large[k + 1]) | !large[k];

        // To avoid a branch, a vertex of a large class reads word 0, and masks it out.
        const auto place = [&](std::size_t k) { return words + (here[k] & -Vertex(!large[k])); };
        const auto word_of = [&](std::size_t k) {
            return (load(*place(k)) & -Word(!large[k])) | large_[large[k]];
        };
        for (std::size_t j = 0, fetched = 0; j < count; ++j) {
            for (; fetched < std::min(count, j + ahead / 4); ++fetched) {
                __builtin_prefetch(place(undecided[fetched]), 0, 2);
                __builtin_prefetch(place(undecided[fetched] + 1), 0, 2);
            }
            const std::size_t k = undecided[j], i = first + k / 2;
            const Word of_u = word_of(k), of_v = word_of(k + 1);
            if ((of_u == of_v && of_u >= merged) || !keep(i, of_u, of_v)) continue;
            ends[2 * kept] = here[k], ends[2 * kept + 1] = here[k + 1];
            if (weights) weights[kept] = weights[i];
            ++kept;
        }
    }
    return kept;
}

void Classes::add_to_map(Vertex v, Word word) {
    for (Word large = largest; large < large_.size(); ++large)
        if (word == large_[large])
            __atomic_fetch_or(&map_[v / 32], large << v % 32 * 2, __ATOMIC_RELAXED);
}

void Classes::join_largest(Vertex v) {
    for (Word word; !((word = load(words_[v])) & merged);)
        if (compare_and_swap(words_[v], word, large_[largest]))
            return add_to_map(v, large_[largest]);
}

void Classes::attach(Vertex v, Vertex neighbor, Vertex name, Weight weight, Weight bound) {
    // One of the 24 bits above an 8-bit sum, or none if pairs are not repeated.
    const Word spread = scramble(neighbor + salt_) >> 32;
    const Word mark = ~sum_mask_ & Word{256} << (spread * 24 >> 32);
    const Word word = load(words_[v]);
    Word count = word & low_half;
    if (word & merged) return;
    if (name_in(word) != name) {
        // The sum starts again for another class, unless it is for the largest.
        if (name_in(word) == name_in(large_[largest]) && count) return;
        count = 0;
    }
    if (count & mark) return;
    const Word step = weight >> shift_;
    const bool joins = (count & sum_mask_) + step > Word(bound >> shift_);
    const Word next = make(name) | (joins ? merged : (count | mark) + step);
    // If another thread changed the word, this edge goes uncounted, which is safe.
    if (compare_and_swap(words_[v], word, next) && joins) add_to_map(v, next);
}

std::size_t Classes::drop_and_attach(Edges& edges, std::size_t begin, std::size_t end,
                                     Weight bound) {
    if (!any_merged()) return end;
    return filter(edges, begin, end, [&](std::size_t i, Word of_u, Word of_v) {
        if (((of_u ^ of_v) & merged) == 0) return true;
        const std::size_t inside = 2 * i + (of_v >> 63);
        attach(edges.ends[inside ^ 1], edges.ends[inside], name_in(of_u & merged ? of_u : of_v),
               edges.weight(i), bound);
        return true;
    });
}

std::size_t Classes::drop_and_count_degrees(Edges& edges, std::size_t begin, std::size_t end) {
    return filter(edges, begin, end, [&](std::size_t i, Word of_u, Word of_v) {
        // A count that is lost to a race does no harm.
        const auto count = [&](Word& word) { store(word, std::min(load(word) + 1, low_half)); };
        if (of_u < merged) count(words_[edges.ends[2 * i]]);
        if (of_v < merged) count(words_[edges.ends[2 * i + 1]]);
        return true;
    });
}

std::uint32_t Classes::lesser_degree(Vertex u, Vertex v) const {
    return std::min({words_[u], words_[v], low_half});
}

std::size_t Classes::take_by_degree(Edges& edges, std::size_t begin, std::size_t end,
                                    std::uint32_t least, Edges& taken) const {
    return filter(edges, begin, end, [&](std::size_t i, Word of_u, Word of_v) {
        if (std::min(of_u, of_v) < least) return true;
        taken.push_back(edges.ends[2 * i], edges.ends[2 * i + 1], edges.weight(i),
                        edges.weighted());
        return false;
    });
}

void Classes::merge(Vertex from, Vertex into) {
    store(words_[from], merged | make(into)), store(words_[into], merged | make(into));
}

// An estimate, which affects speed only: the commonest classes among evenly spread merged vertices.
void Classes::find_largest_classes() {
    constexpr std::size_t places = 1024;
    Array<Vertex> found;
    for (std::size_t place = 0; place < places; ++place)
        for (std::size_t v = n() * place / places; v < n() * (place + 1) / places; ++v)
            if (words_[v] & merged) {
                found.push_back(of(of(v)));
                break;
            }
    for (std::size_t large = largest; large < large_.size(); ++large) {
        large_[large] = no_class;
        if (found.empty()) continue;
        const Vertex name = commonest(found.size(), [&](Offset i) { return found[i]; });
        large_[large] = merged | make(name);
        found.resize(std::remove(found.begin(), found.end(), name) - found.begin());
    }
}

void Classes::reset_counters(Context& context, Weight bound) {
    for (shift_ = 0; Word(bound >> shift_) >= sum_mask_;) ++shift_;
    salt_ += Word{1} << 32;  // so that the same neighbours do not collide on a bit again
    find_largest_classes();
    parallel_for(context, map_.size(), [&](std::size_t w) {
        Word* const words = words_.data();
        const std::array<Word, 4> large = large_;
        const std::size_t end = std::min<std::size_t>(32 * w + 32, n());
        Word bits = 0;
        for (std::size_t v = 32 * w; v < end; ++v) {
            const Word word = load(words[v]), mask = -(word >> 63);
            const Word now = load(words[name_in(word) & mask]) & mask;
            store(words[v], now);
            bits |= Word((now == large[1]) + 2 * (now == large[2]) + 3 * (now == large[3]))
                    << v % 32 * 2;
        }
        map_[w] = bits;
    });
}

}  // namespace mincut
