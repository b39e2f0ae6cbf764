#include "io/read/name_table.hpp"

#include <cstring>
#include <memory>
#include <mutex>
#include <thread>

#include "support/random.hpp"
#include "support/sort.hpp"

namespace mincut {
namespace {

// A slot's state is one of the first two, or a handle plus the third.
constexpr std::uint32_t free_slot = 0, being_filled = 1, first_handle = 2;

// The head of an integer is its value. A long text has 24 bits of its hash in the tail, and 24 more
// in the head; in a slot, the other 40 give the place of its record.
constexpr std::size_t max_short_text = 12;
constexpr std::uint32_t integer_tail = 0xfeffffff, long_tail = 0xff000000;
constexpr std::uint64_t place_mask = (std::uint64_t{1} << 40) - 1;

// Enough names to hide the cost of the lock and of the first misses; their keys stay in L1.
constexpr std::size_t batch_size = 1024;
// When the table grows, a thread moves this many at a time. They go to one huge page.
constexpr std::size_t slots_per_part = 1 << 16;
// Beyond five slots in eight, probes grow long quickly.
std::size_t max_load(std::size_t slots) { return slots / 8 * 5; }

template <class Key>
bool is_long(const Key& key) {
    return key.tail >= long_tail;
}
template <class Key>
std::uint64_t head_of(const Key& key) {
    return is_long(key) ? key.head & ~place_mask : key.head;
}
// Probing starts at the first of the slots in a cache line, where 24 names in 25 are found.
constexpr std::size_t slots_per_line = 4;
template <class Key>
std::size_t first_slot(const Key& key, int shift) {
    return scramble(head_of(key) + key.tail * 0x9e3779b97f4a7c15) >> shift & ~(slots_per_line - 1);
}

std::uint32_t acquire(const std::uint32_t& state) {
    return __atomic_load_n(&state, __ATOMIC_ACQUIRE);
}

std::size_t record_words(std::string_view text) { return (text.size() + 15) / 8; }

template <class T>
std::uint64_t load_as(const char* at) {
    T value;
    std::memcpy(&value, at, sizeof value);
    return value;
}

// Loads that overlap are several times faster than a copy of unknown length.
template <class Key>
[[gnu::always_inline]] inline Key key_of(std::string_view text) {
    const char* const at = text.data();
    const std::size_t size = text.size();
    if (size <= max_short_text && text.back() && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        const auto byte = [&](std::size_t i) { return load_as<std::uint8_t>(at + i) << 8 * i; };
        if (size < 4) return {byte(0) | byte(size / 2) | byte(size - 1), 0};
        const std::uint64_t last = load_as<std::uint32_t>(at + size - 4);
        if (size < 8) return {load_as<std::uint32_t>(at) | last << 8 * (size - 4), 0};
        const auto tail = static_cast<std::uint32_t>(last >> 8 * (max_short_text - size));
        if (tail < integer_tail) return {load_as<std::uint64_t>(at), tail};
    }
    const std::uint64_t hash = std::hash<std::string_view>()(text);
    return {hash & ~place_mask, static_cast<std::uint32_t>(hash) | long_tail};
}

// The number of first bytes in which text(0), ..., text(count - 1) agree.
template <class Text>
std::size_t shared_prefix(Context& context, std::size_t count, Text text) {
    const std::string_view model = text(0);
    const auto shared = [&](std::size_t i) -> std::size_t {
        const std::string_view name = text(i);
        return std::mismatch(name.begin(), name.end(), model.begin(), model.end()).first -
               name.begin();
    };
    return parallel_min(context, count, model.size(), shared);
}

// The first eight bytes, as a number that orders like them.
std::uint64_t sort_key(std::string_view text) {
    std::uint64_t key = 0;
    for (std::size_t i = 0; i < 8; ++i)
        key = key << 8 | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0);
    return key;
}

}  // namespace

void refuse_vertex_count() {
    throw InputError("there are more vertices than the limit of 2,147,483,647");
}

bool NameTable::has_space(std::size_t names, std::size_t words) const {
    return names <= max_load(slots_.size()) && words <= records_.size();
}

// Does nothing if another thread is at it.
void NameTable::grow(std::size_t names, std::size_t words) {
    if (is_growing_.exchange(true)) return;
    const auto finish = [](std::atomic<bool>* flag) { *flag = false; };
    const std::unique_ptr<std::atomic<bool>, decltype(finish)> at_end(&is_growing_, finish);
    const std::unique_lock exclusive(growing_);
    if (words > records_.size()) records_.resize(std::max(words, records_.size() * 3 / 2));
    if (has_space(names, words)) return;
    int bits = 3;
    while (names > max_load(std::size_t{1} << bits)) ++bits;
    old_slots_ = std::exchange(slots_, Array<Slot>::zeros(std::size_t{1} << bits));
    shift_ = 64 - bits;
    unclaimed_parts_ = unmoved_parts_ = (old_slots_.size() + slots_per_part - 1) / slots_per_part;
    while (unmoved_parts_ > 0) help_to_grow();
    old_slots_ = {};
}

// The top bits of a hash give the first slot to try, so this goes through both tables in order.
void NameTable::help_to_grow() {
    const std::ptrdiff_t part = --unclaimed_parts_;
    if (part < 0) return std::this_thread::yield();
    const std::size_t end = std::min(old_slots_.size(), (part + 1) * slots_per_part);
    for (const Slot& slot :
         Span<Slot>{&old_slots_[part * slots_per_part], old_slots_.data() + end}) {
        if (slot.state == free_slot) continue;
        std::size_t at = first_slot(slot, shift_);
        while (!compare_and_swap(slots_[at &= slots_.size() - 1].state, free_slot, slot.state))
            ++at;
        slots_[at].head = slot.head, slots_[at].tail = slot.tail;
    }
    --unmoved_parts_;
}

std::string_view NameTable::text_of(const Slot& slot) const {
    if (is_long(slot)) {
        const std::uint64_t* const record = &records_[slot.head & place_mask];
        return {reinterpret_cast<const char*>(record + 1), *record};
    }
    const std::size_t padding =
        slot.tail ? __builtin_clz(slot.tail) : 32 + __builtin_clzll(slot.head);
    return {reinterpret_cast<const char*>(&slot), max_short_text - padding / 8};
}

// The first slot from `at` on that has this key, or no name yet.
inline std::size_t NameTable::probe(Key key, std::size_t at) const {
    for (;; ++at) {
        const Slot& slot = slots_[at &= slots_.size() - 1];
        if (acquire(slot.state) < first_handle ||
            (slot.tail == key.tail && head_of(slot) == key.head))
            return at;
    }
}

Vertex NameTable::fill(Slot& slot, Key key, const std::string_view* text) {
    if (is_long(key)) {
        const std::uint64_t place = used_.words.fetch_add(record_words(*text));
        key.head |= place, records_[place] = text->size();
        std::memcpy(&records_[place + 1], text->data(), text->size());
    }
    store(slot.head, key.head), store(slot.tail, key.tail);
    const auto handle = static_cast<Vertex>(used_.names++);
    __atomic_store_n(&slot.state, first_handle + handle, __ATOMIC_RELEASE);
    return handle;
}

inline Vertex NameTable::find_or_add(Key key, const std::string_view* text, std::size_t at) {
    for (;;) {
        Slot& slot = slots_[at &= slots_.size() - 1];
        const std::uint32_t state = acquire(slot.state);
        if (state < first_handle) {
            if (compare_and_swap(slot.state, free_slot, being_filled)) return fill(slot, key, text);
            std::this_thread::yield();
        } else if (slot.tail == key.tail &&
                   (is_long(key) ? head_of(slot) == key.head && text_of(slot) == *text
                                 : slot.head == key.head)) {
            return state - first_handle;
        } else {
            ++at;
        }
    }
}

// Requires space for the batch.
void NameTable::add_batch(const Key* keys, const std::string_view* texts, std::size_t count,
                          Vertex* handles) {
    constexpr std::size_t ahead = 96;  // names, which cover the latency of a cache miss
    const Slot* const slots = slots_.data();
    const int shift = shift_;
    std::size_t at[batch_size], left = 0;
    std::uint32_t others[batch_size];
    const auto prefetch = [&](std::size_t i) {
        __builtin_prefetch(slots + (at[i] = first_slot(keys[i], shift)));
    };
    for (std::size_t i = 0; i < std::min(ahead, count); ++i) prefetch(i);
    // Which slot of its line holds a name cannot be predicted, so this has no branch on it.
    for (std::size_t i = 0; i < count; ++i) {
        if (i + ahead < count) prefetch(i + ahead);
        const Key key = keys[i];
        const Slot* const line = slots + at[i];
        const auto offset_if_alike = [&](unsigned k) {
            return k & -(load(line[k].head) + load(line[k].tail) == key.head + key.tail);
        };
        const Slot& slot = line[offset_if_alike(1) | offset_if_alike(2) | offset_if_alike(3)];
        const std::uint32_t state = acquire(slot.state);
        const bool differs = (load(slot.head) ^ key.head) | (load(slot.tail) ^ key.tail);
        handles[i] = state - first_handle;
        others[left] = i, left += differs | (state < first_handle) | is_long(key);
    }

    // The rest need the next line, or a long text's record, or are new.
    const Span<std::uint32_t> rest{others, others + left};
    for (const std::uint32_t i : rest)
        if (!is_long(keys[i])) __builtin_prefetch(slots + at[i] + slots_per_line);
    for (const std::uint32_t i : rest) {
        if (!is_long(keys[i])) continue;
        const Slot& slot = slots[at[i] = probe(keys[i], at[i])];
        if (acquire(slot.state) < first_handle || !is_long(slot)) continue;
        const std::uint64_t* const record = &records_[slot.head & place_mask];
        __builtin_prefetch(record, 0, 2);
        __builtin_prefetch(record + record_words(texts[i]) - 1, 0, 2);
    }
    for (const std::uint32_t i : rest)
        handles[i] = find_or_add(keys[i], texts ? texts + i : nullptr, at[i]);
}

Array<Vertex> NameTable::add(const std::uint64_t* ids, const std::string_view* texts,
                             std::size_t count) {
    Array<Vertex> handles(count);
    for (std::size_t first = 0; first < count; first += batch_size) {
        const std::size_t names = std::min(batch_size, count - first);
        Key keys[batch_size];
        std::size_t words = 0;
        for (std::size_t i = 0; i < names; ++i) {
            const std::string_view text = texts ? texts[first + i] : std::string_view();
            const Key key = text.empty() ? Key{ids[first + i], integer_tail} : key_of<Key>(text);
            keys[i].head = key.head, keys[i].tail = key.tail;
            if (is_long(key)) words += record_words(text);
        }
        for (bool fits = false; !fits;) {
            while (is_growing_) help_to_grow();
            std::shared_lock shared(growing_, std::try_to_lock);
            if (!shared) continue;
            // In this order, a batch that ends meanwhile is counted twice rather than never.
            std::size_t all_names = reserved_.names += names, all_words = reserved_.words += words;
            all_names += used_.names, all_words += used_.words;
            if ((fits = has_space(all_names, all_words)))
                add_batch(keys, texts ? texts + first : nullptr, names, &handles[first]);
            reserved_.names -= names, reserved_.words -= words;
            shared.unlock();
            if (!fits) grow(all_names, all_words);
        }
        if (used_.names > max_vertices) refuse_vertex_count();
    }
    return handles;
}

NameTable::Sorted NameTable::sorted(Context& context) const {
    const auto places_of = [&](bool integers) {
        return parallel_filter(context, slots_.size(), [&](std::size_t at) {
            return (slots_[at].state != free_slot) &
                   ((slots_[at].tail == integer_tail) == integers);
        });
    };
    Sorted result;
    result.place = Array<Vertex>(used_.names);

    Array<Vertex> places = places_of(true);
    const auto integers = static_cast<Vertex>(places.size());
    auto slots = gather(context, slots_, places);
    parallel_sort(
        context, slots, [](const Slot& slot) { return slot.head; },
        [](const Slot&, const Slot&) { return false; });
    Names ids = Names::of_ids(tabulate<std::uint64_t>(context, integers, [&](Vertex v) {
        return result.place[slots[v].state - first_handle] = v, slots[v].head;
    }));
    slots = {};
    if (integers == used_.names) return result.names = std::move(ids), std::move(result);

    places = places_of(false);
    const auto text_at = [&](Vertex at) { return text_of(slots_[at]); };
    const bool two_sided =
        integers == 0 && std::all_of(places.begin(), places.end(), [&](Vertex at) {
            return two_sided_id(text_at(at)).has_value();
        });
    // The eight bytes after those that all texts share settle most comparisons.
    const std::size_t shared =
        shared_prefix(context, places.size(), [&](Vertex i) { return text_at(places[i]); });
    struct Entry {
        std::uint64_t key;
        Slot slot;
    };
    auto entries = tabulate<Entry>(context, places.size(), [&](Vertex i) {
        const std::string_view text = text_at(places[i]);
        return Entry{two_sided ? *two_sided_id(text) : sort_key(text.substr(shared)),
                     slots_[places[i]]};
    });
    parallel_sort(
        context, entries, [](const Entry& entry) { return entry.key; },
        [&](const Entry& a, const Entry& b) { return text_of(a.slot) < text_of(b.slot); });
    parallel_for(context, entries.size(), [&](Vertex i) {
        result.place[entries[i].slot.state - first_handle] = integers + i;
    });
    result.integers = integers;
    result.names = spell_names(context, used_.names, [&](std::size_t v, Names::Digits& buffer) {
        return v < integers ? ids.text(v, buffer) : text_of(entries[v - integers].slot);
    });
    return result;
}

}  // namespace mincut
