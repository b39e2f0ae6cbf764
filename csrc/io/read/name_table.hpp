// Gives each distinct name a small number, for many threads at once.
//
// One hash table with linear probing. Finding a name writes nothing, and a new name claims its slot
// by compare-and-swap. A batch first reserves space for all its names; if there is none, it waits
// for the other batches and grows the table, with the help of all that wait meanwhile. The time
// goes into cache misses, which prefetching overlaps: one for an integer or a text of up to 12
// bytes, and two for a longer text.
#pragma once

#include <atomic>
#include <shared_mutex>

#include "graph/names.hpp"
#include "support/parallel.hpp"

namespace mincut {

// 2i for Li and 2i + 1 for Ri, the names on the two sides of a KONECT network. A graph that has no
// other names is ordered by these numbers, so that any file of it, a saved cactus too, gives one
// order.
inline std::optional<std::uint64_t> two_sided_id(std::string_view name) {
    if (name.empty() || (name[0] != 'L' && name[0] != 'R')) return {};
    const std::optional<std::uint64_t> id = plain_integer(name.substr(1));
    if (!id || *id >> 63) return {};
    return 2 * *id + (name[0] == 'R');
}

class NameTable {
public:
    // Name i is texts[i], or the integer ids[i] if `texts` is null or that text is empty. Returns
    // the handle of each. Handles count from 0, in no particular order.
    Array<Vertex> add(const std::uint64_t* ids, const std::string_view* texts, std::size_t count);
    bool empty() const { return used_.names == 0; }

    struct Sorted {
        Names names;          // integers ascending, then texts by their bytes; but see two_sided_id
        Vertex integers = 0;  // among text names; 0 if all names are integers
        Array<Vertex> place;  // of each handle
    };
    Sorted sorted(Context& context) const;

private:
    // A short text is its own key, padded with zeros. Two kinds of `tail` are kept for other names.
    struct Key {
        std::uint64_t head;
        std::uint32_t tail;
    };
    struct Slot {
        std::uint64_t head;
        std::uint32_t tail, state;
    };
    // On cache lines of their own, since all threads change them.
    struct alignas(128) Space {
        std::atomic<std::uint64_t> names{0}, words{0};
    };

    void add_batch(const Key* keys, const std::string_view* texts, std::size_t count,
                   Vertex* handles);
    bool has_space(std::size_t names, std::size_t words) const;
    void grow(std::size_t names, std::size_t words);
    void help_to_grow();
    std::size_t probe(Key key, std::size_t at) const;
    Vertex find_or_add(Key key, const std::string_view* text, std::size_t at);
    Vertex fill(Slot& slot, Key key, const std::string_view* text);
    std::string_view text_of(const Slot& slot) const;

    Array<Slot> slots_;
    int shift_ = 0;                 // 64 less the bits of a slot's number
    Array<std::uint64_t> records_;  // of the long texts: a word with the length, then the bytes
    Space used_, reserved_;         // by the names so far, and by the batches under way
    std::shared_mutex growing_;     // shared while a batch is added
    std::atomic<bool> is_growing_{false};
    // While it grows. Threads that look for a part in vain take the first count below 0.
    Array<Slot> old_slots_;
    std::atomic<std::ptrdiff_t> unclaimed_parts_{0}, unmoved_parts_{0};
};

[[noreturn]] void refuse_vertex_count();

}  // namespace mincut
