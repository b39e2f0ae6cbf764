// A first pass checks the syntax and finds the members, so that a file of another kind or version
// is refused as such, wherever its "format" and "version" stand.
#include <map>
#include <numeric>

#include "io/read/json_scanner.hpp"
#include "io/read/name_table.hpp"
#include "io/read/saved.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

// As the graph readers number vertices: see NameTable::Sorted.
Array<Vertex> order_by_name(Context& context, const Names& names) {
    const Vertex n = names.size();
    Array<Vertex> order(n, no_vertex);
    if (!names.is_text()) {
        std::uint64_t least = UINT64_MAX;
        for (Vertex v = 0; v < n; ++v) least = std::min(least, names.id(v));
        for (Vertex v = 0; v < n; ++v)
            if (names.id(v) - least < n) order[names.id(v) - least] = v;
        if (std::find(order.begin(), order.end(), no_vertex) == order.end()) return order;
    }
    bool two_sided = names.is_text();
    Names::Digits unused;
    for (Vertex v = 0; two_sided && v < n; ++v)
        two_sided = two_sided_id(names.text(v, unused)).has_value();
    std::iota(order.begin(), order.end(), 0);
    std::uint64_t steps = 0;
    std::sort(order.begin(), order.end(), [&](Vertex u, Vertex v) {
        context.check_step(++steps);
        if (!names.is_text()) return names.id(u) < names.id(v);
        const std::string_view a = names.text(u, unused), b = names.text(v, unused);
        if (two_sided) return two_sided_id(a) < two_sided_id(b);
        const auto x = plain_integer(a), y = plain_integer(b);
        return x ? !y || *x < *y : !y && a < b;
    });
    return order;
}

class Parser {
public:
    Parser(Context& context, std::string_view text) : context_(context), json_(context, text) {}

    SavedCactus parse() {
        find_members();
        check_kind();
        read_lambda();
        go_to("num_cuts");
        if (json_.peek() != 'n')
            saved_.num_cuts = whole_number(INT64_MAX, "\"num_cuts\" must be a count, or null");
        read_nodes();
        Cactus& cactus = saved_.cactus;
        read_blocks("tree_edges", cactus.tree_edges, [&](std::size_t length) {
            if (length != 2) json_.fail("a tree edge must have two ends");
        });
        read_blocks("cycles", cactus.cycle_nodes,
                    [&](std::size_t) { cactus.cycle_start.push_back(cactus.cycle_nodes.size()); });
        return std::move(saved_);
    }

private:
    void find_members() {
        if (json_.peek() != '{') throw InputError(not_a_cactus);
        json_.for_each('{', '}', [&] {
            const auto member = members_.find(json_.string());
            json_.expect(':');
            if (member != members_.end()) {
                if (member->second) json_.fail(quoted(member->first) + " appears twice");
                member->second = json_.position();
            }
            json_.skip();
        });
        if (!json_.at_end()) json_.fail("invalid JSON: more text follows the closing brace");
    }

    void check_kind() {
        if (!members_["format"]) throw InputError(not_a_cactus);
        go_to("format");
        if (json_.peek() != '"' || json_.string() != "allmincuts-cactus")
            throw InputError(not_a_cactus);
        go_to("version");
        const Weight version = whole_number(INT64_MAX, "\"version\" must be a whole number");
        if (version != 1)
            throw InputError("this release reads version 1 of the cactus format, not version " +
                             std::to_string(version) + "; upgrade allmincuts");
    }

    void read_lambda() {
        go_to("lambda");
        const auto lambda = json_.at_number() ? exact_value(json_.number()) : std::nullopt;
        if (!lambda) json_.fail("\"lambda\" must be a number, not negative, of at most 18 digits");
        saved_.cactus.lambda = lambda->value;
        saved_.decimals = lambda->decimals;
    }

    // Calls entry() within each inner array of a member, and row_ends() after it.
    template <class Entry, class RowEnds>
    void read_table(std::string_view key, Entry entry, RowEnds row_ends) {
        auto require_array = [&] {
            if (json_.peek() != '[') json_.fail(quoted(key) + " must be an array of arrays");
        };
        go_to(key);
        require_array();
        json_.for_each('[', ']', [&] {
            require_array();
            json_.for_each('[', ']', entry);
            row_ends();
        });
    }

    template <class BlockEnds>
    void read_blocks(std::string_view key, Array<Vertex>& nodes, BlockEnds block_ends) {
        std::size_t first = 0;
        read_table(
            key,
            [&] {
                const char* const fault = "a node is given by its position in \"nodes\", from 0";
                nodes.push_back(static_cast<Vertex>(whole_number(max_vertices, fault)));
            },
            [&] { block_ends(nodes.size() - std::exchange(first, nodes.size())); });
    }

    std::string_view read_name() {
        if (json_.peek() == '"') return json_.string();
        const std::string_view name = json_.at_number() ? json_.number() : ".";
        auto marks_real = [](char c) { return c == '.' || c == 'e' || c == 'E'; };
        if (std::none_of(name.begin(), name.end(), marks_real)) return name;
        const auto value = name == "." ? std::nullopt : exact_value(name);
        if (!value || value->decimals) json_.fail("a vertex's name must be an integer or a string");
        return respelled_ = std::to_string(value->value);
    }

    void read_nodes() {
        Array<char> bytes;
        Array<Offset> start(1, 0);
        Array<std::uint64_t> ids;  // complete only if all names are plain integers
        Array<Vertex> node_of;
        Vertex& nodes = saved_.cactus.nodes;
        auto check_count = [&](std::size_t count) {
            if (count >= max_vertices)
                json_.fail("more vertices or nodes than the limit, 2^31 - 1");
        };
        read_table(
            "nodes",
            [&] {
                check_count(node_of.size());
                const std::string_view name = read_name();
                if (const auto id = plain_integer(name)) ids.push_back(*id);
                bytes.append(name.data(), name.size());
                start.push_back(bytes.size());
                node_of.push_back(nodes);
            },
            [&] { check_count(nodes++); });
        if (ids.size() == node_of.size())
            number_vertices(Names::of_ids(std::move(ids)), node_of);
        else
            number_vertices(Names::of_text(std::move(bytes), std::move(start)), node_of);
    }

    void number_vertices(const Names& listed, const Array<Vertex>& node_of) {
        const Array<Vertex> order = order_by_name(context_, listed);
        saved_.names = listed.select(context_, order);
        saved_.cactus.node_of = gather(context_, node_of, order);
    }

    Weight whole_number(Weight most, const char* fault) {
        const auto number = json_.at_number() ? exact_value(json_.number()) : std::nullopt;
        if (!number || number->decimals || number->value > most) json_.fail(fault);
        return number->value;
    }

    void go_to(std::string_view key) {
        if (!members_[key]) throw InputError("the cactus has no " + quoted(key));
        json_.seek(members_[key]);
    }

    static std::string quoted(std::string_view key) { return '"' + std::string(key) + '"'; }

    static constexpr const char* not_a_cactus =
        "this is not a saved cactus; expected JSON with \"format\": \"allmincuts-cactus\", or .npz";

    Context& context_;
    JsonScanner json_;
    // Where each value starts; 0 until it is found.
    std::map<std::string_view, std::size_t> members_{
        {"format", 0}, {"version", 0},    {"lambda", 0}, {"num_cuts", 0},
        {"nodes", 0},  {"tree_edges", 0}, {"cycles", 0}};
    std::string respelled_;
    SavedCactus saved_;
};

}  // namespace

SavedCactus parse_json_cactus(Context& context, const char* text, std::size_t size) {
    return Parser(context, {text, size}).parse();
}

}  // namespace mincut
