// A first pass checks the syntax and finds the members, so that a file of another kind or version
// is refused as such, wherever its "format" and "version" stand.
#include <map>

#include "io/read/edge_list.hpp"
#include "io/read/json_scanner.hpp"
#include "io/read/saved.hpp"
#include "io/text/escape.hpp"

namespace mincut {
namespace {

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
                add_loop(read_name());
                node_of.push_back(nodes);
            },
            [&] { check_count(nodes++); });
        loops_.take(block_, 0);
        Loaded loaded;
        const Array<Vertex> ends = loops_.number_ends(context_, {}, loaded);
        saved_.names = std::move(loaded.names);
        saved_.cactus.node_of = Array<Vertex>(saved_.names.size(), no_vertex);
        for (Offset i = 0; i < node_of.size(); ++i)
            if (std::exchange(saved_.cactus.node_of[ends[2 * i]], node_of[i]) != no_vertex)
                throw InputError("vertex " + quote_name(saved_.names, ends[2 * i]) +
                                 " is listed twice");
    }

    void add_loop(std::string_view name) {
        if (block_.size() == names_per_block) {
            loops_.take(block_, 0);
            block_.first += block_.size();
            block_.ends.clear(), block_.texts.clear(), texts_.clear();
        }
        const std::optional<std::uint64_t> id = plain_integer(name);
        if (!id) name = texts_.emplace_back(name);
        for (int end = 0; end < 2; ++end) id ? block_.add_id(*id) : block_.add_text(name);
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

    static constexpr std::size_t names_per_block = 4096;  // they stay in the cache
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
    // A loop at each vertex, so that the names get the order that they have in the graph's file.
    EdgeList loops_;
    EdgeBlock block_;
    std::deque<std::string> texts_;  // of the block
};

}  // namespace

SavedCactus parse_json_cactus(Context& context, const char* text, std::size_t size) {
    return Parser(context, {text, size}).parse();
}

}  // namespace mincut
