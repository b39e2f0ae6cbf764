// Classes of vertices that no cut of at most a given weight divides, grown edge by edge.
//
// A vertex is settled in a class, which bears the number of one of its members, or it is free and
// a class of its own. A free vertex keeps a tally of its edges into one class, and settles there
// once they outweigh the bound. Where a pair may come again, each neighbour also sets one of 24
// bits of the tally, and an edge whose bit is set does not count: a tally is never too high. Cost:
// eight bytes a vertex. The three largest classes are *cores*, the first of them the giant,
// and an edge within a core takes just two look-ups in a map of two bits a vertex.
#pragma once

#include <array>

#include "graph/graph.hpp"
#include "stream/edges.hpp"

namespace mincut {

class Classes {
public:
    Classes() = default;
    Classes(Vertex n, bool repeats)
        : words_(Array<Word>::zeros(n)),
          map_(Array<Word>::zeros(n / 32 + 1)),
          sum_mask_(repeats ? 0xff : 0xffffffff) {}

    Vertex n() const { return static_cast<Vertex>(words_.size()); }
    Vertex of(Vertex v) const { return class_in(load(words_[v]), v); }
    bool is_settled(Vertex v) const { return load(words_[v]) & settled; }

    // Gives a vertex's core, from 1, or 0.
    struct CoreMap {
        const std::uint64_t* words;
        unsigned operator[](Vertex v) const { return load(words[v / 32]) >> v % 32 * 2 & 3; }
    };
    static constexpr unsigned giant = 1;
    bool has_core() const { return cores_[giant] != no_core; }
    CoreMap core_of() const { return {map_.data()}; }

    // Any threads may call these together. A filter works as Edges::sift needs it to.
    void join_giant(Vertex v);
    // Drops the edges within a class, and counts the others towards the tallies.
    std::size_t drop_and_tally(Edges& edges, std::size_t begin, std::size_t end, Weight bound);
    // Drops the same edges, but uses the tallies, fresh from restart(), to count all of the others.
    std::size_t drop_and_count(Edges& edges, std::size_t begin, std::size_t end);
    // After that: the lesser count of an edge's free ends, and a filter on at least such a count.
    std::uint32_t busyness(Vertex u, Vertex v) const;
    std::size_t take_busy(Edges& edges, std::size_t begin, std::size_t end, std::uint32_t least,
                          Edges& taken) const;
    // Puts a class into another, which must not be put anywhere itself before restart().
    void merge(Vertex from, Vertex into);

    // Completes the merges, chooses the cores, and clears the tallies for bounds up to this one.
    void restart(Context& context, Weight bound);
    Partition partition(Context& context) const;

private:
    // Whether the vertex is settled; its class, or the one that it counts for; and the tally.
    using Word = std::uint64_t;
    static constexpr Word settled = Word{1} << 63, most_counted = 0xffffffff, no_core = ~Word{0};
    static Word make(Vertex name) { return Word{name} << 32; }
    static Vertex name_in(Word word) { return (word & ~settled) >> 32; }
    static Vertex class_in(Word word, Vertex v) { return word & settled ? name_in(word) : v; }

    template <class Keep>
    std::size_t filter(Edges& edges, std::size_t begin, std::size_t end, Keep keep) const;
    void tally(Vertex v, Vertex neighbor, Vertex name, Weight weight, Weight bound);
    void add_to_map(Vertex v, Word word);
    void choose_cores();

    Array<Word> words_;
    Array<Word> map_;
    std::array<Word, 4> cores_{0, no_core, no_core, no_core};  // the word of their members
    Word sum_mask_ = 0, salt_ = 0;
    int shift_ = 62;  // a tally counts in units of 2^shift
};

}  // namespace mincut
