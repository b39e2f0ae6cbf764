// The maximum adjacency scan of Nagamochi, Ono and Ibaraki, with the capped priorities of
// Henzinger, Noe and Schulz.
//
// A vertex's attachment is the weight of its edges to the scanned vertices, capped at bound + 1.
// The next vertex is always one of greatest attachment. Its connectivity to the vertex scanned just
// before it is then at least its attachment, so no cut of at most the bound separates the two if
// that has reached the cap. This holds in any subgraph, so a caller may leave out vertices or
// edges. Cost: O(m) with a BucketQueue and small weights, O(m log m) with a HeapQueue.
#pragma once

#include "graph/union_find.hpp"

namespace mincut {

// Both queues keep an entry for each rise of a key; the scan skips the stale ones.
template <class KeyType>
class BucketQueue {
public:
    using Key = KeyType;
    // Three values lie above the bound: the cap, and the marks of scanned and excluded vertices.
    static constexpr Weight max_bound = std::numeric_limits<Key>::max() - 3;

    explicit BucketQueue(Weight cap) : buckets_(cap + 1) {}
    void push(Vertex v, Key key) {
        buckets_[key].push_back(v);
        top_ = std::max<int>(top_, key);
    }
    Vertex pop() {
        while (top_ > 0 && buckets_[top_].empty()) --top_;
        return buckets_[top_].empty() ? no_vertex : buckets_[top_].pop_back();
    }

private:
    std::vector<Array<Vertex>> buckets_;
    int top_ = 0;
};

class HeapQueue {
public:
    using Key = Weight;

    explicit HeapQueue(Weight = 0) {}
    bool empty() const { return heap_.empty(); }
    void push(Vertex v, Key key) {
        heap_.push_back({key, v});
        std::push_heap(heap_.begin(), heap_.end());
    }
    Vertex pop() {
        if (heap_.empty()) return no_vertex;
        std::pop_heap(heap_.begin(), heap_.end());
        return heap_.pop_back().vertex;
    }

private:
    struct Entry {
        Key key;
        Vertex vertex;
        bool operator<(const Entry& other) const { return key < other.key; }
    };
    Array<Entry> heap_;
};

template <class Queue>
class MaxAdjacencyScan {
public:
    using Key = typename Queue::Key;

    // Vertices that are connected by more than `bound` are united in `sets`.
    MaxAdjacencyScan(Vertex n, Weight bound, UnionFind& sets)
        : cap_(bound + 1), attachment_(Array<Key>::zeros(n)), queue_(cap_), sets_(sets) {}

    bool is_capped(Vertex v) const { return attachment_[v] == cap_; }
    bool is_done(Vertex v) const { return attachment_[v] > cap_; }
    void exclude(Vertex v) { attachment_[v] = static_cast<Key>(cap_ + 2); }
    void prefetch(Vertex v) const { __builtin_prefetch(&attachment_[v]); }

    // The vertex to scan or exclude next, or no_vertex if none is adjacent to the scanned ones.
    Vertex next() {
        for (Vertex v; (v = queue_.pop()) != no_vertex;) {
            if (is_capped(v)) sets_.unite(last_, v);
            if (!is_done(v)) return v;
        }
        return no_vertex;
    }

    // for_each_arc(attach) must call attach(v, weight) for each edge of u; that returns whether it
    // queued v. The result is the weight between u and the vertices scanned before it.
    template <class ForEachArc>
    Weight scan(Vertex u, ForEachArc for_each_arc) {
        Key* const attachment = attachment_.data();
        const Weight cap = cap_, scanned = cap + 1;
        attachment[u] = static_cast<Key>(scanned);
        last_ = u;
        Weight inward = 0;
        for_each_arc([&](Vertex v, Weight weight) {
            const Weight before = attachment[v];
            inward += (before == scanned) * weight;
            if (before >= cap) return false;
            attachment[v] = static_cast<Key>(std::min(before + weight, cap));
            queue_.push(v, attachment[v]);
            return true;
        });
        return inward;
    }

private:
    const Weight cap_;
    Array<Key> attachment_;
    Queue queue_;
    UnionFind& sets_;
    Vertex last_ = no_vertex;
};

}  // namespace mincut
