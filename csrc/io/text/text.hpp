// Text in memory, and text on its way to a file.
#pragma once

#include <array>
#include <charconv>
#include <cstring>
#include <string_view>

#include "support/array.hpp"
#include "support/types.hpp"

namespace mincut {

// The number value / 10^decimals. `value` is not negative; `decimals` may be.
struct Decimal {
    Weight value;
    int decimals;
};

namespace digits {

// The four decimal digits of each number below 10^4, one a byte, the first in the lowest byte.
extern const std::array<std::uint32_t, 10000> fours;

// Writes a number and returns its end. Needs `buffer_size` bytes, however short the number is. Up
// to eight digits take no branch, unlike in std::to_chars.
inline constexpr std::size_t buffer_size = 24;
inline char* write(char* out, std::uint64_t number) {
    if (number >= 100000000 || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__)
        return std::to_chars(out, out + buffer_size, number).ptr;
    std::uint64_t word = fours[number / 10000] | std::uint64_t{fours[number % 10000]} << 32;
    const int zeros = __builtin_ctzll(word | std::uint64_t{1} << 56) / 8;
    word = (word | 0x3030303030303030) >> 8 * zeros;
    std::memcpy(out, &word, 8);
    return out + 8 - zeros;
}

}  // namespace digits

// A growing buffer, filled with <<. Neighbours in an array lie on separate cache lines.
class alignas(128) Text {
public:
    Text() = default;
    Text(const Text&) = delete;
    Text& operator=(const Text&) = delete;

    std::size_t size() const { return end_ - bytes_.data(); }
    std::string_view view() const { return {bytes_.data(), size()}; }
    void clear() { end_ = bytes_.data(); }

    Text& operator<<(char c) {
        char* const out = reserve(1);
        *out = c;
        end_ = out + 1;
        return *this;
    }
    Text& operator<<(std::string_view text) {
        end_ = std::copy(text.begin(), text.end(), reserve(text.size()));
        return *this;
    }
    template <class Integer, class = std::enable_if_t<std::is_integral_v<Integer>>>
    Text& operator<<(Integer number) {
        char* out = reserve(digits::buffer_size + 1);
        auto magnitude = static_cast<std::uint64_t>(number);
        if constexpr (std::is_signed_v<Integer>)
            if (number < 0) *out++ = '-', magnitude = 0 - magnitude;
        end_ = digits::write(out, magnitude);
        return *this;
    }
    // Exact, with no exponent and no needless zero: 30 / 10^2 is "0.3".
    Text& operator<<(Decimal number);

    // Appends a comma and number(i) for each i in [begin, end) with keep(i). It has no branch on
    // keep, and holds its cursor in a register. Pass lambdas that capture by value.
    template <class Number, class Keep>
    void append_list(Offset begin, Offset end, Number number, Keep keep) {
        char* out = reserve((end - begin) * (digits::buffer_size + 1));
        for (Offset i = begin; i < end; ++i) {
            *out = ',';
            out += (digits::write(out + 1, number(i)) - out) * keep(i);
        }
        end_ = out;
    }

private:
    char* reserve(std::size_t bytes) {
        if (static_cast<std::size_t>(limit_ - end_) < bytes) grow(bytes);
        return end_;
    }
    void grow(std::size_t bytes);

    Array<char> bytes_;
    char *end_ = nullptr, *limit_ = nullptr;
};

// Text that goes to a file. Writers call spill() now and then, and flush() at the end; both
// belong to the thread that made the sink.
class Sink : public Text {
public:
    // Takes all the bytes, or returns false, whereupon the sink throws Interrupted.
    using Write = bool (*)(void* file, const char* data, std::size_t size);

    Sink(Write write, void* file) : write_(write), file_(file) {}

    // Flushes if the buffer is large enough to be worth a call.
    void spill() {
        if (size() >= spill_size) flush();
    }
    void flush() { pass({}); }
    // Flushes, and then writes the text without a copy.
    void pass(std::string_view text);

private:
    static constexpr std::size_t spill_size = 1 << 16;

    Write write_;
    void* file_;
};

}  // namespace mincut
