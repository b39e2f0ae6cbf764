// Cuts text into blocks of whole lines and has all threads parse them, a block each at a time.
//
// Each worker reads its own cache-sized block, so the text is never held whole. A parser learns
// where its block lies in the file in one short step that the blocks take in file order. A worker
// waits only for a block that another worker has already begun, so a small team is safe.
#pragma once

#include <functional>
#include <string_view>

#include "support/context.hpp"

namespace mincut {

// Where the text comes from: `prefix` and then whatever `file` gives, or a range of a regular file.
struct TextSource {
    std::string_view prefix;
    int file = -1;  // a descriptor, or none
    bool regular = false;
    std::uint64_t begin = 0, end = 0;
    std::uint64_t first_line = 1;
    std::size_t block_size = std::size_t{1} << 17;
    bool vectorize = true;

    // 0 if it is not known.
    std::uint64_t size() const { return regular ? end - begin : file < 0 ? prefix.size() : 0; }
};

// A block ends in LF and does not follow a digit. This many bytes may be read on either side.
inline constexpr std::size_t block_margin = 64;

// A worker takes one block through the three steps before it begins another.
class BlockParser {
public:
    virtual ~BlockParser() = default;
    // Returns the number of lines. An InputError from here counts lines from the block's start.
    // It must change only the worker's state, for a block may be dropped and read again in order.
    virtual std::uint64_t parse(std::string_view block, int worker) = 0;
    // Called for one block at a time, in file order.
    virtual void locate(std::uint64_t first_line, int worker) = 0;
    virtual void deliver(int worker) = 0;
};

struct Splitting {
    std::size_t max_line;
    // If a quoted field may hold line ends: how much of these lines is whole rows.
    std::function<std::size_t(std::string_view)> whole_rows = nullptr;
};

// Of several faults, throws the one of the earliest block.
void read_blocks(Context& context, const TextSource& text, const Splitting& splitting,
                 BlockParser& parser);

inline bool ends_line(char c) { return c == '\n' || c == '\r'; }

// A line ends in LF with any CRs before it, or in a CR. Returns the position after the line end at
// `at`, or after all of a run of bare CRs, and adds the lines that this ends.
inline const char* pass_line_end(const char* at, const char* end, std::uint64_t& lines) {
    const char* after = at;
    while (after < end && *after == '\r') ++after;
    if (after < end && *after == '\n') return ++lines, after + 1;
    lines += after - at;
    return after;
}

}  // namespace mincut
