// What the input calls each vertex: consecutive integers, 64-bit ids, or UTF-8 text.
#pragma once

#include <array>
#include <charconv>
#include <optional>
#include <string_view>

#include "support/parallel.hpp"

namespace mincut {

// The value of a plain integer: digits alone, without a leading zero, below 2^64.
inline std::optional<std::uint64_t> plain_integer(std::string_view text) {
    if (text.empty() || (text[0] == '0' && text.size() > 1) || text.size() > 20) return {};
    if (text.size() == 20 && text > "18446744073709551615") return {};
    std::uint64_t value = 0;
    for (const char c : text) {
        if (c < '0' || c > '9') return {};
        value = 10 * value + (c - '0');
    }
    return value;
}

class Names {
public:
    using Digits = std::array<char, 20>;

    Names() = default;
    static Names range(Vertex size, std::uint64_t base);
    // Consecutive ids become a range, which needs no table, either to hold or to look up.
    static Names of_ids(Array<std::uint64_t> ids);
    // Vertex v is called bytes[start[v] .. start[v + 1]).
    static Names of_text(Array<char> bytes, Array<Offset> start);

    Vertex size() const { return size_; }
    std::size_t bytes() const { return bytes_.size() + 8 * (ids_.size() + start_.size()); }
    bool is_range() const { return !is_text() && ids_.empty(); }
    bool is_text() const { return !start_.empty(); }
    // Whether each name is a plain integer below 2^53, which every JSON reader holds exactly.
    bool all_small_integers() const { return small_; }

    // Requires !is_text().
    std::uint64_t id(Vertex v) const { return ids_.empty() ? base_ + v : ids_[v]; }
    // The result may point into `digits`.
    std::string_view text(Vertex v, Digits& digits) const {
        if (is_text()) return {bytes_.data() + start_[v], start_[v + 1] - start_[v]};
        const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), id(v)).ptr;
        return {digits.data(), static_cast<std::size_t>(end - digits.data())};
    }
    std::string text(Vertex v) const {
        Digits digits;
        return std::string(text(v, digits));
    }

    // The names of vertices[0], vertices[1], ...
    Names select(Context& context, const Array<Vertex>& vertices) const;

private:
    Vertex size_ = 0;
    bool small_ = true;
    std::uint64_t base_ = 0;
    Array<std::uint64_t> ids_;
    Array<char> bytes_;
    Array<Offset> start_;
};

// The text names spell(0, buffer), ..., spell(size - 1, buffer). Each may point into its `buffer`.
template <class Spell>
Names spell_names(Context& context, std::size_t size, Spell spell) {
    Array<Offset> start = prefix_sums<Offset>(context, size, [&](std::size_t v) {
        Names::Digits buffer;
        return spell(v, buffer).size();
    });
    Array<char> bytes(start.back());
    parallel_for(context, size, [&](std::size_t v) {
        Names::Digits buffer;
        spell(v, buffer).copy(bytes.data() + start[v], start[v + 1] - start[v]);
    });
    return Names::of_text(std::move(bytes), std::move(start));
}

// Finds vertices by name, in constant time. `names` must outlive it.
class NameIndex {
public:
    NameIndex(Context& context, const Names& names);

    // no_vertex if there is none. Any thread may call it.
    Vertex find(std::string_view name) const;
    // A vertex whose name another one has too, or no_vertex.
    Vertex repeated() const { return repeated_; }

private:
    const Names& names_;
    Array<Vertex> slots_;  // open addressing; a vertex plus one, or 0
    Vertex repeated_ = no_vertex;
};

}  // namespace mincut
