// The integer types of the whole library, and the errors that it throws.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>

namespace mincut {

using Vertex = std::uint32_t;  // also a cactus node
using Offset = std::uint64_t;  // a position among arcs
using Weight = std::int64_t;

inline constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();
inline constexpr Vertex max_vertices = (Vertex{1} << 31) - 1;
// The edge weights of a graph add up to less than this, so that twice their sum fits a Weight.
inline constexpr Weight max_total_weight = Weight{1} << 62;

// How far a loop prefetches ahead: this many short steps take about as long as a cache miss.
inline constexpr Vertex prefetch_distance = 16;

// The user's data is at fault, or past a limit. `line` is 0 where no one line is to blame.
// `remedy` is a literal that names options as mincut_cli/_errors.py describes: "use
// {unweighted:True}".
struct InputError : std::runtime_error {
    std::uint64_t line;
    const char* remedy;
    explicit InputError(const std::string& cause, std::uint64_t at = 0, const char* advice = "")
        : std::runtime_error(cause), line(at), remedy(advice) {}
};

// A callback of the caller asked to stop; the caller knows why.
struct Interrupted : std::exception {};

}  // namespace mincut
