#include "io/read/metis.hpp"

#include <charconv>

#include "io/read/integers.hpp"
#include "io/read/symmetry.hpp"
#include "io/text/utf8.hpp"

namespace mincut {
namespace {

using Wide = __uint128_t;
using std::to_string;

class MetisParser final : public BlockParser {
public:
    MetisParser(Context& context, const TextSource& text, const MetisHeader& header, RowSink& sink)
        : header_(header),
          weighted_(header.edge_weights && !header.ignore_weights),
          vectorize_(text.vectorize),
          sink_(sink),
          workers_(context) {
        summary_.first_line = text.first_line;
    }

    std::uint64_t parse(std::string_view block, int worker) override {
        Worker& mine = workers_[worker];
        mine.comments.clear();
        mine.rows.weights.clear();
        IntegerSyntax syntax;
        syntax.vectorize = vectorize_;
        if (!scan_integers(block, syntax, mine.lines)) scan_general(block, mine);

        mine.arcs = mine.lines.values.size();
        if (header_.leading > 0 || header_.edge_weights) {
            mine.arcs = 0;
            std::uint32_t begin = 0;
            for (const std::uint32_t end : mine.lines.line_end)
                mine.arcs += arc_count(end - std::exchange(begin, end));
        }
        return mine.lines.line_end.size() + mine.comments.size();
    }

    void locate(std::uint64_t first_line, int worker) override {
        Worker& mine = workers_[worker];
        mine.first_line = first_line;
        mine.first_row = row_count_;
        mine.rows.first_arc = summary_.arcs;
        for (const std::uint32_t rows : mine.comments)
            summary_.rows_before_comment.push_back(row_count_ + rows);
        row_count_ += mine.lines.line_end.size();
        summary_.arcs += mine.arcs;
    }

    void deliver(int worker) override {
        Worker& mine = workers_[worker];
        const Array<std::uint32_t>& line_end = mine.lines.line_end;
        Rows& rows = mine.rows;
        rows.first = static_cast<Vertex>(std::min<std::uint64_t>(mine.first_row, header_.n));
        rows.end.resize(std::min<std::size_t>(line_end.size(), header_.n - rows.first));
        rows.targets.resize(mine.arcs);
        rows.weights.digits.resize(weighted_ ? mine.arcs : 0);
        rows.vertex_weights.resize(header_.vertex_weight >= 0 ? rows.end.size() : 0);
        weighted_              ? fill_rows<true, 2>(mine)
        : header_.edge_weights ? fill_rows<false, 2>(mine)
                               : fill_rows<false, 1>(mine);

        for (std::size_t row = rows.end.size(); row < line_end.size(); ++row)
            if (line_end[row] > (row ? line_end[row - 1] : 0))
                refuse(mine, row,
                       "there are more vertex lines than the " + to_string(header_.n) +
                           " that the header promises (a blank line is a vertex too)");
        if (!rows.simple) simple_ = false;
        if (!rows.end.empty()) sink_.take(rows, worker);
    }

    MetisSummary finish() {
        Wide fingerprint = 0;
        for (int worker = 0; worker < workers_.size(); ++worker)
            fingerprint += workers_[worker].fingerprint, summary_.loops += workers_[worker].loops;
        summary_.simple = simple_;
        summary_.symmetric = weighted_ ? fingerprint == 0 : std::uint64_t(fingerprint) == 0;
        // The blank line of a last, isolated vertex is nothing at all if no line end follows it.
        if (row_count_ + 1 == header_.n && header_.leading == 0 && summary_.symmetric) {
            Rows last;
            last.first = static_cast<Vertex>(row_count_++);
            last.first_arc = summary_.arcs;
            last.end.push_back(0);
            sink_.take(last, 0);
        }
        if (row_count_ < header_.n)
            throw InputError("the header promises " + to_string(header_.n) + " vertices, but " +
                             to_string(row_count_) + " lines follow; is the file cut short?");
        return std::move(summary_);
    }

private:
    struct Worker {
        IntegerLines lines;
        std::vector<std::uint32_t> comments;  // the rows before each comment line of the block
        std::size_t arcs;
        std::uint64_t first_line, first_row;
        Rows rows;
        RowIndex index;
        Wide fingerprint;
        Offset loops;
    };

    std::uint32_t arc_count(std::uint32_t values) const {
        return (values - std::min(values, header_.leading)) >> header_.edge_weights;
    }

    [[noreturn]] static void refuse(const Worker& mine, std::size_t row, const std::string& cause) {
        const auto comments = std::upper_bound(mine.comments.begin(), mine.comments.end(), row);
        throw InputError(cause, mine.first_line + row + (comments - mine.comments.begin()));
    }

    // scan_integers for a block with comments, decimal weights, bare CRs or faults.
    void scan_general(std::string_view block, Worker& mine) const {
        auto& values = mine.lines.values;
        auto& line_end = mine.lines.line_end;
        values.clear(), line_end.clear();
        const auto is_blank = [](char c) {
            return c == ' ' || c == '\t' || c == '\f' || c == '\v';
        };
        std::uint64_t line = 1;
        for (const char *at = block.data(), *const end = at + block.size(); at < end;) {
            std::size_t count = 0;
            for (;; ++count) {
                while (is_blank(*at)) ++at;
                if (ends_line(*at) || *at == '%' || *at == '#') break;
                const char* const begin = at;
                while (!is_blank(*at) && !ends_line(*at) && *at != '%') ++at;
                values.push_back(parse_value({begin, std::size_t(at - begin)}, count, line, mine));
            }
            const bool comment = count == 0 && !ends_line(*at);
            while (!ends_line(*at)) ++at;
            std::uint64_t ended = 0;
            at = pass_line_end(at, end, ended);
            line += ended;
            if (comment) mine.comments.push_back(line_end.size()), --ended;
            while (ended--) line_end.push_back(values.size());
        }
    }

    std::uint64_t parse_value(std::string_view token, std::size_t place, std::uint64_t line,
                              Worker& mine) const {
        if (place < header_.leading && static_cast<int>(place) != header_.vertex_weight) {
            parse_weight(token, {'.', false, true}, line);
            return 0;
        }
        if (header_.edge_weights && place > header_.leading && (place - header_.leading) % 2) {
            if (!weighted_) return 1;
            mine.rows.weights.push_back(parse_weight(token, {}, line));
            return mine.rows.weights.digits.back();
        }
        std::uint64_t value = 0;
        const auto [end, error] = std::from_chars(token.data(), token.data() + token.size(), value);
        if (error == std::errc() && end == token.data() + token.size()) return value;
        throw InputError(shown(token) + (place < header_.leading ? " is not a whole vertex weight"
                                                                 : " is not a vertex number"),
                         line);
    }

    template <bool weighted, int stride>
    void fill_rows(Worker& mine) const {
        Rows& rows = mine.rows;
        const Array<Exponent>& exponents = rows.weights.exponents;
        rows.simple = true;
        std::uint32_t begin = 0, arc = 0;
        for (std::size_t row = 0; row < rows.end.size(); ++row) {
            const std::uint64_t* values = mine.lines.values.data() + begin;
            const std::uint32_t count = mine.lines.line_end[row] - begin, size = arc_count(count);
            if (count != header_.leading + stride * size) refuse_count(mine, row, count);
            if (header_.vertex_weight >= 0) {
                if (values[header_.vertex_weight] >= std::uint64_t{max_total_weight})
                    refuse(mine, row, "the vertex weight is past the limit of 2^62");
                rows.vertex_weights[row] = values[header_.vertex_weight];
            }
            values += header_.leading;

            const std::uint64_t u = rows.first + row + 1;
            const PairHash hash(keys_, u);
            Vertex* const targets = rows.targets.data() + arc;
            std::conditional_t<weighted, Wide, std::uint64_t> sum = 0;
            std::uint64_t previous = 0;
            std::uint32_t i = 0;
            const auto add = [&](std::uint64_t v, bool minus) {
                targets[i] = static_cast<Vertex>(v - 1);
                decltype(sum) term = hash(v);
                if constexpr (weighted) {
                    const std::uint64_t weight = values[2 * i + 1];
                    rows.weights.digits[arc + i] = weight;
                    const Exponent exponent = exponents.empty() ? 0 : exponents[arc + i];
                    if (weight == 0) rows.simple = false;
                    if (exponent == 0 && weight >= std::uint64_t{max_total_weight})
                        refuse(mine, row, "a weight is past the limit of 2^62; scale them down");
                    term =
                        Wide{exponent ? scramble(term + exponent) : std::uint64_t(term)} * weight;
                }
                sum += minus ? -term : term;
            };
            // Most files list neighbours in ascending order, which rules out repeats.
            for (std::uint64_t v; i < size && (v = values[stride * i]) > previous && v != u; ++i)
                add(previous = v, v < u);
            if (previous > header_.n) refuse_neighbor(mine, row, previous);
            if (i < size) {
                mine.index.start_row(std::min(size, header_.n));
                for (Vertex k = 0; k < i; ++k) mine.index.first_place(targets[k], k);
            }
            for (; i < size; ++i) {
                const std::uint64_t v = values[stride * i];
                if (v == 0 || v > header_.n) refuse_neighbor(mine, row, v);
                const auto before = sum;
                add(v, v < u);
                if (v == u) sum = before, ++mine.loops;
                if (mine.index.first_place(targets[i], i) != i || v == u) rows.simple = false;
            }
            mine.fingerprint += sum;
            begin += count;
            rows.end[row] = arc += size;
        }
    }

    [[noreturn]] void refuse_count(const Worker& mine, std::size_t row, std::uint32_t count) const {
        refuse(mine, row,
               count < header_.leading
                   ? "the header promises vertex weights, but the line lacks them"
                   : "the header promises edge weights, but a neighbour lacks one");
    }
    [[noreturn]] void refuse_neighbor(const Worker& mine, std::size_t row, std::uint64_t v) const {
        refuse(mine, row,
               "there is no vertex " + to_string(v) + "; this METIS file numbers them from 1 to " +
                   to_string(header_.n));
    }

    const MetisHeader header_;
    const bool weighted_, vectorize_;
    const PairHash::Keys keys_ = PairHash::fresh_keys();
    RowSink& sink_;
    PerWorker<Worker> workers_;
    std::uint64_t row_count_ = 0;
    std::atomic<bool> simple_{true};
    MetisSummary summary_;
};

}  // namespace

std::uint64_t MetisSummary::line_of(Vertex v) const {
    const auto& comments = rows_before_comment;
    return first_line + v +
           (std::upper_bound(comments.begin(), comments.end(), v) - comments.begin());
}

void MetisSummary::check_edge_count(const MetisHeader& header) const {
    // Writers differ in how they count loops, and some count arcs.
    for (const Offset count : {arcs, arcs - loops, arcs + loops})
        if (count / 2 == header.m) return;
    if (arcs != header.m && !header.ignore_count)
        throw InputError("the header promises " + to_string(header.m) +
                             " edges, but the file has " + to_string((arcs + loops) / 2),
                         first_line - 1, "if it is whole, use {ignore_counts:True}");
}

MetisSummary parse_metis(Context& context, const TextSource& text, const MetisHeader& header,
                         RowSink& sink) {
    MetisParser parser(context, text, header, sink);
    read_blocks(context, text, {max_metis_line}, parser);
    return parser.finish();
}

}  // namespace mincut
