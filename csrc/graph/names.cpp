#include "graph/names.hpp"

#include <functional>

namespace mincut {
namespace {

constexpr std::uint64_t exact_in_json = std::uint64_t{1} << 53;

std::size_t hash(std::string_view name) { return std::hash<std::string_view>()(name); }

}  // namespace

Names Names::range(Vertex size, std::uint64_t base) {
    Names names;
    names.size_ = size;
    names.base_ = base;
    names.small_ = base <= exact_in_json - size;
    return names;
}

Names Names::of_ids(Array<std::uint64_t> ids) {
    const auto leaves_gap = [](std::uint64_t id, std::uint64_t next) { return next - id != 1; };
    if (!ids.empty() && ids[0] <= ids.back() &&
        std::adjacent_find(ids.begin(), ids.end(), leaves_gap) == ids.end())
        return range(static_cast<Vertex>(ids.size()), ids[0]);
    Names names;
    names.size_ = static_cast<Vertex>(ids.size());
    std::uint64_t bits = 0;
    for (std::uint64_t id : ids) bits |= id;
    names.small_ = bits < exact_in_json;
    names.ids_ = std::move(ids);
    return names;
}

Names Names::of_text(Array<char> bytes, Array<Offset> start) {
    Names names;
    names.size_ = static_cast<Vertex>(start.size() - 1);
    names.bytes_ = std::move(bytes);
    names.start_ = std::move(start);
    Digits unused;
    for (Vertex v = 0; v < names.size_ && names.small_; ++v)
        names.small_ = plain_integer(names.text(v, unused)).value_or(exact_in_json) < exact_in_json;
    return names;
}

Names Names::select(Context& context, const Array<Vertex>& vertices) const {
    if (!is_text())
        return of_ids(tabulate<std::uint64_t>(context, vertices.size(),
                                              [&](std::size_t i) { return id(vertices[i]); }));
    return spell_names(context, vertices.size(),
                       [&](std::size_t i, Digits& buffer) { return text(vertices[i], buffer); });
}

NameIndex::NameIndex(Context& context, const Names& names) : names_(names) {
    if (names.is_range()) return;
    std::size_t size = 2;
    while (size < 2 * std::size_t{names.size()}) size *= 2;
    slots_ = Array<Vertex>::zeros(size);
    parallel_for(context, names.size(), [&](std::size_t i) {
        const Vertex v = static_cast<Vertex>(i);
        Names::Digits mine, theirs;
        const std::string_view name = names.text(v, mine);
        for (std::size_t at = hash(name);; ++at) {
            Vertex& slot = slots_[at & (size - 1)];
            if (compare_and_swap(slot, 0, v + 1)) return;
            const Vertex other = load(slot) - 1;
            if (names.text(other, theirs) == name) return lower_to(repeated_, std::min(v, other));
        }
    });
}

Vertex NameIndex::find(std::string_view name) const {
    if (names_.is_range()) {
        const std::optional<std::uint64_t> id = plain_integer(name);
        const std::uint64_t base = names_.id(0);
        return id && *id >= base && *id - base < names_.size() ? static_cast<Vertex>(*id - base)
                                                               : no_vertex;
    }
    Names::Digits digits;
    for (std::size_t at = hash(name);; ++at) {
        const Vertex slot = slots_[at & (slots_.size() - 1)];
        if (slot == 0) return no_vertex;
        if (names_.text(slot - 1, digits) == name) return slot - 1;
    }
}

}  // namespace mincut
