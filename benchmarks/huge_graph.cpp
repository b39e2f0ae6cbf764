// Writes an edge list like a social network, of any size, whose minimum cuts are known.
//
//     huge_graph FILE VERTICES EDGES LAMBDA sorted|random
//
// There are four communities in a row, each joined to the next by LAMBDA edges. A community grows
// from a clique: each vertex links to more than LAMBDA earlier ones, preferring the earliest, so
// degrees follow a power law and no cut of LAMBDA divides it. Its last tenth is a fringe with
// exactly LAMBDA links. So the minimum cuts are the fringe vertices and the three joints.
//
// Each edge is a function of its number, so any order can be written in constant memory. No pair
// comes twice. Ids are shuffled. The answer is printed as JSON.
#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "support/random.hpp"

namespace {

using Number = std::uint64_t;
using mincut::scramble;

// A bijection on [0, size): one on a power of two, repeated until it lands inside.
class Shuffle {
public:
    explicit Shuffle(Number size) : size_(size) {
        while (Number{1} << bits_ < size) ++bits_;
    }
    Number operator()(Number x) const {
        do x = fold(fold(fold(x + 1) * odd) * odd);
        while (x >= size_);
        return x;
    }
    Number undo(Number x) const {
        do x = (fold(fold(fold(x) * inverse) * inverse) - 1) & mask();
        while (x >= size_);
        return x;
    }

private:
    static constexpr Number odd = 0x9e3779b97f4a7c15, inverse = 0xf1de83e19937733d;
    static_assert(odd * inverse == 1);
    Number mask() const { return (Number{1} << bits_) - 1; }
    Number fold(Number x) const { return (x & mask()) ^ (x & mask()) >> (bits_ + 1) / 2; }

    Number size_;
    int bits_ = 1;
};

// The vertices [first, last) link to `links` vertices each, from `origin` on and before `limit`.
struct Tier {
    Number first, last, links, origin, limit, first_slot;
};

struct Design {
    std::vector<Tier> tiers;
    Number slots = 0, edges = 0, fringe = 0, smaller_side = 0;

    Design(Number n, Number lambda, double density) {
        const auto add = [&](Number first, Number last, Number links, Number origin, Number limit) {
            tiers.push_back({first, last, links, origin, limit, slots});
            slots += (last - first) * links, edges += (last - first) * links;
            for (Number v = first; v < last && v < origin + links; ++v) edges -= origin + links - v;
        };
        constexpr Number borders[] = {0, 60, 85, 95, 100}, ends[] = {0, 1, 10, 40, 70, 90, 100};
        constexpr double activity[] = {16, 4, 1, 0.25, 0};
        for (int c = 0; c < 4; ++c) {
            const Number origin = n * borders[c] / 100, size = n * borders[c + 1] / 100 - origin;
            const auto at = [&](int t) { return origin + size * ends[t] / 100; };
            for (int t = 0; t < 5; ++t)
                add(at(t), at(t + 1), lambda + 1 + Number(density * activity[t]), origin, at(5));
            add(at(5), at(6), lambda, origin, at(5));
            fringe += at(6) - at(5);
        }
        // The joints leave the first vertex of a community, which has no links of its own.
        for (int c = 1; c < 4; ++c) {
            const Number first = n * borders[c] / 100, origin = n * borders[c - 1] / 100;
            add(first, first + 1, lambda, origin, (origin + first) / 2);
        }
        smaller_side = n - n * borders[1] / 100;
    }
};

// Link i of v falls in the i-th of its disjoint ranges. Returns v if there is no such link.
Number target(const Tier& tier, Number v, Number i) {
    const Number choices = std::min(v, tier.limit) - tier.origin;
    if (choices <= tier.links) return i < choices ? tier.origin + i : v;
    const double x = (i + (scramble(v << 24 ^ i) >> 40) / 16777216.0) / tier.links;
    return tier.origin + i + static_cast<Number>(x * x * (choices - tier.links));
}

void put_line(std::string& text, Number u, Number v) {
    char line[48], *end = std::to_chars(line, line + 20, u).ptr;
    *end++ = ' ';
    end = std::to_chars(end, end + 20, v).ptr;
    *end++ = '\n';
    text.append(line, end - line);
}

// Calls fill(text, i) for each i in [0, items), on all threads, and writes the texts in order.
template <class Fill>
void write_all(std::FILE* file, Number items, Number step, Fill fill) {
#pragma omp parallel
    {
        std::string text;
#pragma omp for ordered schedule(dynamic)
        for (Number begin = 0; begin < items; begin += step) {
            text.clear();
            for (Number i = begin; i < std::min(items, begin + step); ++i) fill(text, i);
#pragma omp ordered
            std::fwrite(text.data(), 1, text.size(), file);
        }
    }
}

void write_sorted(std::FILE* file, const Design& design, Number n) {
    const Shuffle id_of(n);
    write_all(file, n, 2048, [&](std::string& text, Number id) {
        thread_local std::vector<Number> row;
        const Number v = id_of.undo(id);
        row.clear();
        for (const Tier& tier : design.tiers)
            for (Number i = 0; v >= tier.first && v < tier.last && i < tier.links; ++i)
                if (const Number u = target(tier, v, i); u != v) row.push_back(id_of(u));
        std::sort(row.begin(), row.end());
        for (const Number other : row) put_line(text, id, other);
    });
}

void write_random(std::FILE* file, const Design& design, Number n) {
    const Shuffle id_of(n), slot_of(design.slots);
    write_all(file, design.slots, 65536, [&](std::string& text, Number line) {
        const Number slot = slot_of(line);
        std::size_t passed = 0;
        for (const Tier& tier : design.tiers) passed += tier.first_slot <= slot;
        const Tier& tier = design.tiers[passed - 1];
        const Number place = slot - tier.first_slot, v = tier.first + place / tier.links;
        const Number u = target(tier, v, place % tier.links);
        const bool turned = scramble(slot) & 1;
        if (u != v) put_line(text, id_of(turned ? u : v), id_of(turned ? v : u));
    });
}

}  // namespace

int main(int count, char** words) {
    const auto number = [&](int i) {
        return count == 6 ? std::strtoull(words[i], nullptr, 10) : 0;
    };
    const Number n = number(2), edges = number(3), lambda = number(4);
    const std::string order = count == 6 ? words[5] : "";
    if (lambda < 1 || n < 1000 * lambda || edges / n > n / 100 ||
        (order != "sorted" && order != "random")) {
        std::fputs(
            "usage: huge_graph FILE VERTICES EDGES LAMBDA sorted|random\n"
            "with VERTICES >= 1000 * LAMBDA and EDGES <= VERTICES^2 / 100\n",
            stderr);
        return 2;
    }
    Design design(n, lambda, 0);
    for (double density = 0; design.edges < edges;) design = Design(n, lambda, density += 1.0 / 16);

    std::FILE* const file = std::fopen(words[1], "wb");
    if (file) (order == "sorted" ? write_sorted : write_random)(file, design, n);
    if (!file || std::ferror(file) || std::fclose(file)) return std::perror(words[1]), 1;
    const auto text = [](Number value) { return std::to_string(value); };
    std::puts(("{\"n\": " + text(n) + ", \"m\": " + text(design.edges) +
               ", \"lambda\": " + text(lambda) + ", \"num_cuts\": " + text(design.fringe + 3) +
               ", \"smaller_side\": " + text(design.smaller_side) + "}")
                  .c_str());
}
