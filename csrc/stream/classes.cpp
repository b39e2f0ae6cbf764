#include "stream/classes.hpp"

#include "graph/sample.hpp"

namespace mincut {

// Keeps the edges between two classes for which keep(i, word of u, word of v) holds.
template <class Keep>
std::size_t Classes::filter(Edges& edges, std::size_t begin, std::size_t end, Keep keep) const {
    const Vertex* const ends = edges.ends.data();
    std::size_t outer = begin, kept = begin;
    for (std::size_t i = begin; i < end; ++i) {
        const bool inner = in_giant(ends[2 * i]) & in_giant(ends[2 * i + 1]);
        edges.move(i, outer);
        outer += !inner;
    }
    constexpr std::size_t ahead = 16;
    const auto prefetch = [&](std::size_t i) __attribute__((always_inline)) {
        for (const Vertex v : {ends[2 * i], ends[2 * i + 1]})
            __builtin_prefetch(&words_[in_giant(v) ? 0 : v]);
    };
    for (std::size_t i = begin; i < std::min(outer, begin + ahead); ++i) prefetch(i);
    for (std::size_t i = begin; i < outer; ++i) {
        if (i + ahead < outer) prefetch(i + ahead);
        const Vertex u = ends[2 * i], v = ends[2 * i + 1];
        const Word of_u = word_of(u), of_v = word_of(v);
        if (class_in(of_u, u) != class_in(of_v, v) && keep(i, of_u, of_v)) edges.move(i, kept++);
    }
    return kept;
}

void Classes::join_giant(Vertex v) {
    for (Word word; !((word = load(words_[v])) & settled);)
        if (compare_and_swap(words_[v], word, settled | make(giant_))) return in_giant_.add(v);
}

void Classes::tally(Vertex v, Vertex neighbor, Vertex name, Weight weight, Weight bound) {
    const Word spread = neighbor * 0x9e3779b97f4a7c15 >> 32;
    const Word mark = ~sum_mask_ & Word{256} << (spread * 24 >> 32);
    const Word word = load(words_[v]);
    Word count = word & 0xffffffff;
    if (word & settled) return;
    if (name_in(word) != name) {
        if (name_in(word) == giant_ && count) return;
        count = 0;
    }
    if (count & mark) return;
    const Word step = weight >> shift_;
    const bool joins = (count & sum_mask_) + step > Word(bound >> shift_);
    const Word next = make(name) | (joins ? settled : (count | mark) + step);
    // If another thread came between, this edge goes uncounted, which is safe.
    if (compare_and_swap(words_[v], word, next) && joins && name == giant_) in_giant_.add(v);
}

std::size_t Classes::drop_and_tally(Edges& edges, std::size_t begin, std::size_t end,
                                    Weight bound) {
    return filter(edges, begin, end, [&](std::size_t i, Word of_u, Word of_v) {
        if (((of_u ^ of_v) & settled) == 0) return true;
        const std::size_t inside = 2 * i + (of_v >> 63);
        tally(edges.ends[inside ^ 1], edges.ends[inside], name_in(of_u & settled ? of_u : of_v),
              edges.weight(i), bound);
        return true;
    });
}

std::size_t Classes::drop_and_weigh(Edges& edges, std::size_t begin, std::size_t end,
                                    Weight bound) {
    const Word full = (bound >> shift_) + 1;
    return filter(edges, begin, end, [&](std::size_t i, Word of_u, Word of_v) {
        const Word step = ((edges.weight(i) - 1) >> shift_) + 1;
        // A free vertex's word is its tally alone. A count that is lost to a race does no harm.
        if (of_u < full) store(words_[edges.ends[2 * i]], std::min(of_u + step, full));
        if (of_v < full) store(words_[edges.ends[2 * i + 1]], std::min(of_v + step, full));
        return true;
    });
}

std::size_t Classes::take_heavy(Edges& edges, std::size_t begin, std::size_t end, Weight bound,
                                Edges& taken) const {
    return filter(edges, begin, end, [&](std::size_t i, Word of_u, Word of_v) {
        if (bound >= 0 && std::min(of_u, of_v) <= Word(bound >> shift_)) return true;
        taken.push_back(edges.ends[2 * i], edges.ends[2 * i + 1], edges.weight(i),
                        edges.weighted());
        return false;
    });
}

void Classes::merge(Vertex from, Vertex into) {
    store(words_[from], settled | make(into)), store(words_[into], settled | make(into));
}

// The commonest class among the first settled vertices after each of some evenly spread places.
Vertex Classes::choose_giant() const {
    constexpr std::size_t places = 1024;
    Array<Vertex> found;
    for (std::size_t place = 0; place < places; ++place)
        for (std::size_t v = n() * place / places; v < n() * (place + 1) / places; ++v)
            if (words_[v] & settled) {
                found.push_back(of(of(v)));
                break;
            }
    return found.empty() ? no_vertex : commonest(found.size(), [&](Offset i) { return found[i]; });
}

void Classes::restart(Context& context, Weight bound) {
    for (shift_ = 0; Word(bound >> shift_) >= sum_mask_;) ++shift_;
    giant_ = choose_giant();
    parallel_for(context, in_giant_.word_count(), [&](std::size_t w) {
        Word bits = 0;
        for (std::size_t v = 64 * w; v < std::min<std::size_t>(64 * w + 64, n()); ++v) {
            const Word word = load(words_[v]), is_settled = word >> 63;
            const Vertex name = name_in(load(words_[is_settled ? name_in(word) : v]));
            store(words_[v], -is_settled & (settled | make(name)));
            bits |= (is_settled & (name == giant_)) << v % 64;
        }
        in_giant_.set_word(w, bits);
    });
}

Partition Classes::partition(Context& context) const {
    Partition result{tabulate<Vertex>(context, n(), [](Vertex v) { return v; }), 0};
    Array<Vertex>& least = result.class_of;
    parallel_for(context, n(), [&](Vertex v) { lower_to(least[of(v)], v); });
    Bits leaders(n());
    parallel_for(context, n(), [&](Vertex v) {
        if (of(v) == v)
            leaders.add(least[v]);
        else
            least[v] = least[of(v)];
    });
    result.count = static_cast<Vertex>(leaders.count(context, n()));
    parallel_for(context, n(), [&](Vertex v) { least[v] = leaders.rank(least[v]); });
    return result;
}

}  // namespace mincut
