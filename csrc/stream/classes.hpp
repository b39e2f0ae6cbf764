// Classes of vertices that no cut of at most a given bound divides, grown edge by edge.
//
// A vertex is either *merged* into a class, which is named after one of its members, or it is a
// *singleton*. A singleton sums the weight of its edges into one class, its *attachment*, and joins
// that class once the sum exceeds the bound: the paper's heavy-edge rule, on the graph with the
// classes contracted. An attachment may be too low, but never too high. So where a pair may be
// repeated, each neighbour sets one of 24 bits, and an edge whose bit is set does not count.
//
// Most edges lie within one of the three largest classes. A map of two bits a vertex, which stays
// in cache, identifies those edges. Memory: that map, and eight bytes a vertex.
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
          sum_mask_(repeats ? 0xff : low_half) {}

    Vertex n() const { return static_cast<Vertex>(words_.size()); }
    Vertex of(Vertex v) const { return class_in(load(words_[v]), v); }
    bool is_merged(Vertex v) const { return load(words_[v]) & merged; }
    // As of the last reset_counters(): whether any vertex is merged.
    bool any_merged() const { return large_[largest] != no_class; }

    // Gives 1, 2 or 3 for a vertex of the largest, second or third class, and 0 for any other.
    struct LargeClassMap {
        const std::uint64_t* words;
        unsigned operator[](Vertex v) const { return load(words[v / 32]) >> v % 32 * 2 & 3; }
    };
    static constexpr unsigned largest = 1;
    LargeClassMap large_class_of() const { return {map_.data()}; }

    // Any threads may call the following together. Those with a range are filters for
    // Edges::filter_chunks, and all of them drop the edges within a class.
    void join_largest(Vertex v);
    // Adds each edge between a singleton and a class to the singleton's attachment.
    std::size_t drop_and_attach(Edges& edges, std::size_t begin, std::size_t end, Weight bound);
    // After reset_counters(): counts the edges at each singleton, in place of its attachment.
    std::size_t drop_and_count_degrees(Edges& edges, std::size_t begin, std::size_t end);
    // After that: the lesser count of two vertices, where that of a merged one is infinite.
    std::uint32_t lesser_degree(Vertex u, Vertex v) const;
    // Moves the edges whose lesser_degree() is at least `least` to `taken`.
    std::size_t take_by_degree(Edges& edges, std::size_t begin, std::size_t end,
                               std::uint32_t least, Edges& taken) const;
    // Puts a class into another, which must not be put anywhere itself before reset_counters().
    void merge(Vertex from, Vertex into);

    // Completes the merges, finds the largest classes, and sets all attachments to 0, in units that
    // suit any bound up to this one.
    void reset_counters(Context& context, Weight bound);

private:
    // The top bit is `merged`. The next 31 name the vertex's class, or the one that it is attached
    // to. The low half of a singleton's word is its attachment, with any neighbour bits above it.
    using Word = std::uint64_t;
    static constexpr Word merged = Word{1} << 63, low_half = 0xffffffff, no_class = ~Word{0};
    static Word make(Vertex name) { return Word{name} << 32; }
    static Vertex name_in(Word word) { return (word & ~merged) >> 32; }
    static Vertex class_in(Word word, Vertex v) { return word & merged ? name_in(word) : v; }

    template <class Keep>
    std::size_t filter(Edges& edges, std::size_t begin, std::size_t end, Keep keep) const;
    void attach(Vertex v, Vertex neighbor, Vertex name, Weight weight, Weight bound);
    void add_to_map(Vertex v, Word word);
    void find_largest_classes();

    Array<Word> words_;
    Array<Word> map_;
    std::array<Word, 4> large_{0, no_class, no_class, no_class};  // the word of their members
    Word sum_mask_ = 0, salt_ = 0;
    int shift_ = 62;  // an attachment counts in units of 2^shift, rounded down
};

}  // namespace mincut
