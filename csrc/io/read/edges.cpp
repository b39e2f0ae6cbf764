#include "io/read/edges.hpp"

#include "graph/names.hpp"
#include "io/read/integers.hpp"
#include "io/read/regular_rows.hpp"
#include "io/text/utf8.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

using std::to_string;

// None unless the weights follow the ends, whose places in a row it would shift.
char decimal_point(const Dialect& dialect) {
    const char point = dialect.notation.point;
    const bool follows =
        dialect.weight > static_cast<int>(std::max(dialect.source, dialect.target));
    return follows && point != dialect.syntax.delimiter ? point : 0;
}

// As clustering programs, R, pandas and databases write it.
bool means_missing(std::string_view field) {
    if (!field.empty() && field[0] >= '0' && field[0] <= '9') return false;
    for (const std::string_view word :
         {"", "-1", "-1.0", "-1.000000000000000000e+00", "NA", "N/A", "#N/A", "<NA>", "NaN", "nan",
          "None", "NULL", "null", "\\N"})
        if (field == word) return true;
    return false;
}

class EdgeParser final : public BlockParser {
public:
    EdgeParser(Context& context, const TextSource& text, const Dialect& dialect, EdgeSink& sink)
        : dialect_(dialect),
          integers_{dialect.syntax.delimiter, dialect.tag, dialect.last_id != 0, text.vectorize,
                    decimal_point(dialect)},
          min_fields_(std::max({dialect.min_fields, dialect.source + 1, dialect.target + 1})),
          blocks_(text.size() / text.block_size),
          sink_(sink),
          workers_(context) {}

    std::uint64_t parse(std::string_view text, int worker) override {
        Worker& mine = workers_[worker];
        clear(mine);
        if (!dialect_.keep_lines && !dialect_.lists && dialect_.weight_key.empty()) {
            if (scan_integers(text, integers_, mine.lines) && take_integers(text, mine))
                return mine.lines.line_end.size();
            clear(mine);
            if (!dialect_.syntax.dimacs &&
                take_regular_rows(text, dialect_, integers_.vectorize, mine.borders, mine.block))
                return mine.block.size();
            clear(mine);
        }
        for (mine.reader.start(text, dialect_.syntax); mine.reader.next();)
            dialect_.lists ? take_list(mine) : take_row(mine);
        mine.found.doubtful_comments = mine.reader.doubtful_comments();
        return mine.reader.lines_passed();
    }

    void locate(std::uint64_t first_line, int worker) override {
        Worker& mine = workers_[worker];
        mine.first_line = first_line;
        if (summary.edges == 0) sink_.expect(mine.block, mine.block.size() * blocks_);
        mine.block.first = summary.edges;
        summary.edges += mine.block.size();
        summary.lone_vertices += mine.found.lone_vertices;
        summary.doubtful_comments += mine.found.doubtful_comments;
        if (!summary.first_legacy_line && mine.found.first_legacy_line)
            summary.first_legacy_line = first_line - 1 + mine.found.first_legacy_line;
    }

    void deliver(int worker) override {
        EdgeBlock& block = workers_[worker].block;
        for (std::uint64_t& line : block.lines) line += workers_[worker].first_line - 1;
        if (dialect_.bipartite)
            for (std::size_t i = 0; i < block.ends.size(); ++i)
                block.ends[i] = 2 * block.ends[i] + i % 2;
        if (block.size() > 0) sink_.take(block, worker);
    }

    EdgeSummary summary;

private:
    struct Worker {
        IntegerLines lines;
        Array<std::uint32_t> borders;
        RowReader reader;
        EdgeBlock block;
        EdgeSummary found;
        std::vector<std::string_view> list;
        std::uint64_t first_line;
    };

    static void clear(Worker& mine) {
        EdgeBlock& block = mine.block;
        block.ends.clear(), block.texts.clear(), block.weights.clear(), block.lines.clear();
        mine.found = {};
    }

    // Returns false if the block needs another tokenizer, as any with an error does.
    bool take_integers(std::string_view text, Worker& mine) const {
        const Array<std::uint32_t>& line_end = mine.lines.line_end;
        std::uint32_t uneven = dialect_.source != 0 || dialect_.target != 1 ||
                               dialect_.weight >= 0 || min_fields_ != 2;
        if (!uneven)
            for (std::uint32_t i = 0; i < line_end.size(); ++i) uneven |= line_end[i] ^ (2 * i + 2);
        if (!uneven) mine.block.ends.swap(mine.lines.values);
        return (!uneven || take_columns(text, mine.lines, mine.block)) &&
               mine.block.has_ids_within(dialect_.last_id);
    }

    // Accepts decimal points in the weights only.
    bool take_columns(std::string_view text, const IntegerLines& lines, EdgeBlock& block) const {
        const std::size_t source = dialect_.source, target = dialect_.target;
        const int weight = dialect_.weight;
        const std::uint32_t least = std::max<std::uint32_t>(min_fields_, weight + 1),
                            most = dialect_.max_fields;
        block.ends.resize(2 * lines.line_end.size());
        block.weights.digits.resize(lines.line_end.size());
        const std::uint64_t* const values = lines.values.data();
        const std::uint32_t* const value_end = lines.value_end.data();
        const char point = lines.points ? integers_.point : 0;
        std::uint64_t *const ends = block.ends.data(), *const places = block.weights.digits.data();
        std::size_t count = 0, points = 0, begin = 0;
        for (const std::size_t end : lines.line_end) {
            if (end - begin < least) {
                if (end == begin && !dialect_.tag) continue;  // a tag alone is no blank line
                return false;
            }
            const bool decimal = point && text[value_end[begin + weight]] == point;
            if (end - begin - decimal < least || end - begin - decimal > most) return false;
            ends[2 * count] = values[begin + source], ends[2 * count + 1] = values[begin + target];
            places[count++] = 2 * (begin + weight) + decimal;
            points += decimal, begin = end;
        }
        block.ends.resize(2 * count);
        block.weights.digits.resize(weight < 0 ? 0 : count);
        return points == lines.points && take_weights(lines, block.weights);
    }

    // Each of the `digits` comes as twice the place of its value, plus 1 if a fraction follows.
    static bool take_weights(const IntegerLines& lines, ParsedWeights& weights) {
        const std::uint64_t* const values = lines.values.data();
        const std::uint32_t* const value_end = lines.value_end.data();
        weights.exponents.resize(weights.digits.size());
        Exponent *exponent = weights.exponents.data(), any_exponent = 0;
        std::uint64_t bits = 0;
        for (std::uint64_t& digits : weights.digits) {
            const std::size_t at = digits / 2;
            ParsedWeight parsed{values[at]};
            if (digits % 2 && !join_decimal(values[at], values[at + 1],
                                            value_end[at + 1] - value_end[at] - 1, parsed))
                return false;
            bits |= digits = parsed.digits, any_exponent |= * exponent++ = parsed.exponent;
        }
        if (!any_exponent) weights.exponents.clear();
        return bits < std::uint64_t{max_total_weight};
    }

    void take_row(Worker& mine) const {
        const std::uint64_t line = mine.reader.line();
        const std::string_view* fields = mine.reader.fields().data();
        std::size_t count = mine.reader.fields().size(), width = mine.reader.width();
        if (dialect_.syntax.dimacs && fields[0].size() == 1 && fields[0][0] > '9') {
            const char kind = fields[0][0];
            if (kind == 'n' || kind == 'v' || kind == 'd' || kind == 'x') return;  // no edges
            if (kind != 'a' && kind != 'e')
                throw InputError("a line of kind " + shown(fields[0]) + " does not belong here",
                                 line);
            ++fields, --count, --width;
        }
        if (width < min_fields_ || count > dialect_.max_fields) refuse_count(width, line);
        const auto field = [&](std::size_t i) {
            return i < count ? fields[i] : std::string_view();
        };
        const std::string_view source = field(dialect_.source), target = field(dialect_.target);
        if (!source.empty() && source == dialect_.source_heading &&
            target == dialect_.target_heading)
            return;
        const bool missing = dialect_.optional_target && means_missing(target);
        take_end(missing && dialect_.source == dialect_.target ? no_target : source, mine);
        take_end(missing ? no_target : target, mine);
        if (dialect_.keep_lines) mine.block.lines.push_back(line);
        if (dialect_.weight < 0) return;
        std::string_view weight = field(dialect_.weight);
        if (!dialect_.weight_key.empty() && weight.substr(0, 1) == "{" && weight.back() == '}')
            weight = dictionary_value(weight, dialect_.weight_key, "1");
        mine.block.weights.push_back(parse_weight(weight, dialect_.notation, line));
    }

    void take_list(Worker& mine) const {
        std::vector<std::string_view>& list = mine.list;
        std::string_view marks = dialect_.list_marks;
        list.clear();
        for (std::string_view field : mine.reader.fields()) {
            if (field == "#" && !dialect_.syntax.delimiter) break;
            for (std::size_t at; (at = field.find_first_of(marks)) != field.npos;) {
                if (field[at] == ':') marks = marks.substr(0, marks.find(':'));
                if (at > 0) list.push_back(trimmed(field.substr(0, at)));
                field = trimmed(field.substr(at + 1));
            }
            if (!field.empty()) list.push_back(field);
        }
        const std::uint64_t line = mine.reader.line();
        if (dialect_.optional_target && dialect_.target > 0 && !list.empty()) {  // a label first
            if (list.size() == 1) return;
            if (means_missing(list[0])) list[0] = no_target;
        }
        if (list.size() != 1 && list.size() <= dialect_.target)
            throw InputError("the line lacks a vertex", line);
        const std::size_t first = std::min<std::size_t>(dialect_.target, list.size() - 1);
        mine.found.lone_vertices += list.size() == 1;
        for (std::size_t i = first; i < list.size(); ++i) {
            take_end(list[0], mine), take_end(list[i], mine);
            if (dialect_.keep_lines) mine.block.lines.push_back(line);
        }
    }

    [[noreturn]] void refuse_count(std::size_t count, std::uint64_t line) const {
        const std::size_t wanted = count < min_fields_ ? min_fields_ : dialect_.max_fields;
        std::string cause = "the line has " + to_string(count) +
                            (count == 1 ? " field" : " fields") + ", not " + to_string(wanted);
        if (dialect_.last_id || dialect_.keep_lines) throw InputError(cause, line);
        throw InputError(
            cause, line,
            "correct it, or say how to read the file with {columns}, {delimiter} or {format}");
    }

    void take_end(std::string_view name, Worker& mine) const {
        EdgeBlock& block = mine.block;
        const std::uint64_t line = mine.reader.line();
        if (dialect_.last_id) {
            const std::size_t zeros = std::min(name.size(), name.find_first_not_of('0'));
            const std::uint64_t id = plain_integer(name.substr(zeros)).value_or(0);
            if (id - 1 >= dialect_.last_id)
                throw InputError(shown(name) + " is not a vertex number from 1 to " +
                                     to_string(dialect_.last_id),
                                 line);
            return block.ends.push_back(id);
        }
        if (const std::optional<std::uint64_t> id = plain_integer(name)) {
            if (!block.texts.empty()) block.texts.emplace_back();
            return block.ends.push_back(*id);
        }
        if (!name.empty() && name[0] == '#' && starts_with_spreadsheet_error(name))
            throw InputError(shown(name) + " is a spreadsheet's error, not a name; correct it",
                             line);
        if (!is_utf8(name)) {
            name = mine.reader.keep(from_windows_1252(name));
            if (!mine.found.first_legacy_line) mine.found.first_legacy_line = line;
        }
        check_name(name, line);
        block.texts.resize(block.ends.size());
        block.texts.push_back(name);
        block.ends.push_back(0);
    }

    const Dialect& dialect_;
    const IntegerSyntax integers_;
    const std::uint32_t min_fields_;
    const std::uint64_t blocks_;  // 0 if that is not known
    EdgeSink& sink_;
    PerWorker<Worker> workers_;
};

}  // namespace

EdgeSummary parse_edges(Context& context, const TextSource& text, const Dialect& dialect,
                        EdgeSink& sink) {
    EdgeParser parser(context, text, dialect, sink);
    Splitting splitting{max_edge_line};
    if (dialect.syntax.multiline)
        splitting.whole_rows = [&](std::string_view lines) {
            return whole_rows(lines, dialect.syntax);
        };
    read_blocks(context, text, splitting, parser);
    return parser.summary;
}

void check_name(std::string_view name, std::uint64_t line) {
    if (name.empty()) throw InputError("a name is missing; fill it in, or remove the line", line);
    for (const unsigned char c : name)
        if (c < ' ' && c != '\t' && !ends_line(c))
            throw InputError("the name " + shown(name) + " holds a control character", line);
    if (name.size() > max_name)
        throw InputError("a name is longer than the limit of 65,535 bytes", line);
}

}  // namespace mincut
