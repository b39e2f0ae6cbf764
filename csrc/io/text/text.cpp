#include "io/text/text.hpp"

namespace mincut {

constexpr std::array<std::uint32_t, 10000> digits::fours = [] {
    std::array<std::uint32_t, 10000> table{};
    for (std::uint32_t i = 1; i < table.size(); ++i) table[i] = table[i / 10] >> 8 | i % 10 << 24;
    return table;
}();

void Text::grow(std::size_t bytes) {
    const std::size_t used = size();
    bytes_.resize(std::max<std::size_t>(2 * used + bytes, 1024));
    end_ = bytes_.data() + used;
    limit_ = bytes_.end();
}

Text& Text::operator<<(Decimal number) {
    auto [value, decimals] = number;
    if (value == 0) return *this << '0';
    for (; decimals > 0 && value % 10 == 0; --decimals) value /= 10;
    char buffer[digits::buffer_size];
    const int length = static_cast<int>(digits::write(buffer, value) - buffer);
    const std::string_view figures(buffer, length);
    const int whole = std::clamp(length - decimals, 0, length);
    *this << (whole > 0 ? figures.substr(0, whole) : "0");
    for (int i = decimals; i < 0; ++i) *this << '0';
    if (decimals <= 0) return *this;
    *this << '.';
    for (int i = length; i < decimals; ++i) *this << '0';
    return *this << figures.substr(whole);
}

void Sink::pass(std::string_view text) {
    for (const std::string_view part : {view(), text})
        if (!part.empty() && !write_(file_, part.data(), part.size())) throw Interrupted();
    clear();
}

}  // namespace mincut
