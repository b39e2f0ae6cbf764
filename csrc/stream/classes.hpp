// Classes of vertices that no cut of at most a given weight divides, grown edge by edge.
//
// A vertex is settled in a class, which bears the number of one of its members, or it is free and
// a class of its own. A free vertex keeps a tally of its edges into one class, and settles there
// once they outweigh the bound. Where a pair may come again, each neighbour also sets one of 24
// bits of the tally, and an edge whose bit is set does not count: a tally is never too high. Cost:
// eight bytes a vertex. An edge within the giant class takes two look-ups in a bit set.
#pragma once

#include "graph/graph.hpp"
#include "stream/bits.hpp"
#include "stream/edges.hpp"

namespace mincut {

class Classes {
public:
    Classes() = default;
    Classes(Vertex n, bool repeats)
        : words_(Array<Word>::zeros(n)), in_giant_(n), sum_mask_(repeats ? 0xff : 0xffffffff) {}

    Vertex n() const { return static_cast<Vertex>(words_.size()); }
    Vertex of(Vertex v) const { return class_in(load(words_[v]), v); }
    bool in_giant(Vertex v) const { return in_giant_.has(v); }

    // Any threads may call these together. A filter works as Edges::sift needs it to.
    void join_giant(Vertex v);
    // Drops the edges within a class, and counts the others towards the tallies.
    std::size_t drop_and_tally(Edges& edges, std::size_t begin, std::size_t end, Weight bound);
    // Drops the same edges, but counts all of a free vertex's others. Needs a restart() before.
    std::size_t drop_and_weigh(Edges& edges, std::size_t begin, std::size_t end, Weight bound);
    // After that, moves to `taken` the edges whose ends are settled or seem to outweigh the bound.
    // A bound below 0 takes all.
    std::size_t take_heavy(Edges& edges, std::size_t begin, std::size_t end, Weight bound,
                           Edges& taken) const;
    // Puts a class into another, which must not be put anywhere itself before restart().
    void merge(Vertex from, Vertex into);

    // Completes the merges, chooses the giant, and clears the tallies for bounds up to this one.
    void restart(Context& context, Weight bound);
    Partition partition(Context& context) const;

private:
    // Whether the vertex is settled; its class, or the one that it counts for; and the tally.
    using Word = std::uint64_t;
    static constexpr Word settled = Word{1} << 63;
    static Word make(Vertex name) { return Word{name} << 32; }
    static Vertex name_in(Word word) { return (word & ~settled) >> 32; }
    static Vertex class_in(Word word, Vertex v) { return word & settled ? name_in(word) : v; }

    Word word_of(Vertex v) const { return in_giant(v) ? settled | make(giant_) : load(words_[v]); }
    template <class Keep>
    std::size_t filter(Edges& edges, std::size_t begin, std::size_t end, Keep keep) const;
    void tally(Vertex v, Vertex neighbor, Vertex name, Weight weight, Weight bound);
    Vertex choose_giant() const;

    Array<Word> words_;
    Bits in_giant_;
    Vertex giant_ = no_vertex;
    Word sum_mask_ = 0;
    int shift_ = 62;  // a tally counts in units of 2^shift
};

}  // namespace mincut
