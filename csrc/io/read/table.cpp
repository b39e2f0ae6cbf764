#include "io/read/table.hpp"

#include "io/read/name_table.hpp"
#include "io/read/shared_array.hpp"
#include "io/text/utf8.hpp"

namespace mincut {
namespace {

// One of the two ends of all rows.
class Column {
public:
    void take(const EdgeBlock& block, int side) {
        std::vector<std::uint64_t> ids;
        std::vector<std::string_view> texts;
        for (std::size_t i = side; i < block.ends.size(); i += 2) {
            ids.push_back(block.ends[i]);
            texts.push_back(block.texts.empty() ? std::string_view() : block.texts[i]);
        }
        handles_.write(block.first, table_.add(ids.data(), texts.data(), ids.size()));
    }
    void take_lines(const EdgeBlock& block) {
        handles_.write(block.first, table_.add(block.lines.data(), nullptr, block.size()));
    }
    void finish(Context& context, std::size_t rows) {
        NameTable::Sorted sorted = table_.sorted(context);
        names = std::move(sorted.names);
        name_of = handles_.take(rows);
        gather_in_place(context, sorted.place, name_of);
    }

    Names names;
    Array<Vertex> name_of;

private:
    NameTable table_;
    SharedArray<Vertex> handles_;
};

class Table final : public EdgeSink {
public:
    Table(Context& context, const TextSource& text, Dialect dialect, const Names& names,
          ClusterLayout layout = ClusterLayout::table)
        : labelled_(dialect.weight < 0),
          numbers_lines_(dialect.lists && dialect.target == 0),
          layout_(layout) {
        dialect.keep_lines = true;
        rows = parse_edges(context, text, dialect, *this).edges;
        lines_ = shared_lines_.take(rows);
        if (labelled_) labels.finish(context, rows);
        if (layout == ClusterLayout::partition) {
            if (rows != names.size())
                throw InputError("there are " + std::to_string(rows) + " labels, one a line, for " +
                                 std::to_string(names.size()) + " vertices");
            vertex_of = tabulate<Vertex>(context, rows, [](std::size_t row) { return row; });
            keys.names = Names::range(names.size(), 0);
            keys.name_of = tabulate<Vertex>(context, rows, [](std::size_t row) { return row; });
            return;
        }
        keys.finish(context, rows);
        const NameIndex index(context, names);
        vertex_of = tabulate<Vertex>(context, keys.names.size(), [&](std::size_t key) {
            Names::Digits digits;
            return index.find(keys.names.text(key, digits));
        });
    }

    void take(const EdgeBlock& block, int) override {
        const bool lists = layout_ == ClusterLayout::lists;
        if (layout_ != ClusterLayout::partition) keys.take(block, lists);
        if (labelled_) numbers_lines_ ? labels.take_lines(block) : labels.take(block, !lists);
        weights.write(block.first, block.weights.digits);
        exponents.write(block.first, block.weights.exponents);
        shared_lines_.write(block.first, block.lines);
    }

    // The first row of each key. Throws if a later one has another value.
    template <class Value>
    Array<std::uint64_t> first_rows(Context& context, const Array<Value>& values,
                                    const char* what) {
        Array<std::uint64_t> first(keys.names.size(), values.size());
        parallel_for(context, values.size(),
                     [&](std::size_t row) { lower_to(first[keys.name_of[row]], row); });
        std::uint64_t fault = values.size();
        parallel_for(context, values.size(), [&](std::size_t row) {
            if (values[row] != values[first[keys.name_of[row]]]) lower_to(fault, row);
        });
        if (fault == values.size()) return first;
        const Vertex key = keys.name_of[fault];
        throw InputError("the vertex " + shown(keys.names.text(key)) + " has another " + what +
                             " on line " + std::to_string(lines_[first[key]]) + "; keep one",
                         lines_[fault]);
    }

    std::size_t rows = 0;
    Column keys, labels;
    Array<Vertex> vertex_of;  // each key
    SharedArray<Weight> weights;
    SharedArray<Exponent> exponents{true};

private:
    const bool labelled_, numbers_lines_;
    const ClusterLayout layout_;
    SharedArray<std::uint64_t> shared_lines_;
    Array<std::uint64_t> lines_;
};

}  // namespace

VertexWeights read_vertex_weights(Context& context, const TextSource& text, Dialect dialect,
                                  const Names& names) {
    dialect.target = dialect.source;
    dialect.target_heading = dialect.source_heading;
    dialect.notation.of_vertices = true;
    Table table(context, text, dialect, names);
    VertexWeights result;
    Array<Weight> listed = table.weights.take(table.rows);
    result.scale = scale_weights(context, listed, table.exponents.take(listed.size()), 1);
    const Array<std::uint64_t> first = table.first_rows(context, listed, "weight");

    Array<Weight>& weights = result.weights = Array<Weight>(names.size(), -1);
    result.unknown = parallel_sum<Vertex>(context, first.size(), [&](std::size_t key) {
        const Vertex v = table.vertex_of[key];
        if (v != no_vertex) weights[v] = listed[first[key]];
        return v == no_vertex;
    });
    const Array<Vertex> missing =
        parallel_filter(context, weights.size(), [&](std::size_t v) { return weights[v] < 0; });
    if (!missing.empty())
        throw InputError("the vertex " + shown(names.text(missing[0])) + " has no weight" +
                         (missing.size() > 1
                              ? ", nor have " + std::to_string(missing.size() - 1) + " more"
                              : "") +
                         "; give each vertex a line");
    if (parallel_sum<__int128_t>(context, weights.size(),
                                 [&](std::size_t v) { return weights[v]; }) >= max_total_weight)
        throw InputError("the weights add up to more than the limit of 2^62; scale them down");
    return result;
}

Clusters read_clusters(Context& context, const TextSource& text, Dialect dialect,
                       ClusterLayout layout, const Names& names) {
    dialect.weight = -1;
    dialect.optional_target = true;
    dialect.lists = layout == ClusterLayout::lists;
    if (layout == ClusterLayout::partition) dialect.source = dialect.target;
    Table table(context, text, dialect, names, layout);
    const Array<Vertex>& listed = table.labels.name_of;
    const Array<std::uint64_t> first = table.first_rows(context, listed, "cluster");

    const Names& labels = table.labels.names;
    const Vertex none = NameIndex(context, labels).find(no_target);
    const auto cluster_of = [&](std::size_t key) {
        const Vertex label = listed[first[key]];
        return label == none ? no_vertex : label - (label > none);
    };

    Clusters result;
    result.labels = labels.select(
        context, parallel_filter(context, labels.size(), [&](std::size_t i) { return i != none; }));
    result.cluster_of = Array<Vertex>(names.size(), no_vertex);
    result.matched = parallel_sum<Vertex>(context, first.size(), [&](std::size_t key) {
        const Vertex v = table.vertex_of[key];
        if (v != no_vertex) result.cluster_of[v] = cluster_of(key);
        return v != no_vertex;
    });
    result.unassigned = parallel_sum<Vertex>(context, first.size(), [&](std::size_t key) {
        return table.vertex_of[key] != no_vertex && cluster_of(key) == no_vertex;
    });
    const Array<Vertex> absent = parallel_filter(context, first.size(), [&](std::size_t key) {
        return table.vertex_of[key] == no_vertex && cluster_of(key) != no_vertex;
    });
    result.absent = table.keys.names.select(context, absent);
    result.absent_cluster_of = tabulate<Vertex>(
        context, absent.size(), [&](std::size_t i) { return cluster_of(absent[i]); });
    return result;
}

}  // namespace mincut
