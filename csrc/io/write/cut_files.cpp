#include "io/write/cut_files.hpp"

#include "io/text/escape.hpp"
#include "io/write/ordered.hpp"

namespace mincut {
namespace {

char separator(const Style& style) { return style.csv ? ',' : '\t'; }

void write_cell(Text& text, const Style& style, Vertex v) {
    write_name(text, *style.names, v, style.csv ? write_spreadsheet_field : write_field,
               separator(style));
}

// Formats the lines of a list of cuts. It calls between() after each vertex or edge.
template <class Between>
class CutLines {
public:
    CutLines(Text& text, const Style& style, bool json, Between between)
        : text_(text), style_(style), json_(json), commas_(json || style.csv), between_(between) {}

    void write(Vertex size, Weight weight, const Array<Vertex>& side) {
        write_line(size, weight, "vertices", side, ' ');
    }
    void write(Vertex size, Weight weight, const Array<CutEdge>& edges) {
        write_line(size, weight, "edges", edges, '\t');
    }

private:
    template <class Item>
    void write_line(Vertex size, Weight weight, std::string_view key, const Array<Item>& items,
                    char gap) {
        if (json_) {
            text_ << "{\"size\":" << size;
            if (weight > 0) text_ << ",\"weight\":" << Decimal{weight, style_.decimals};
            text_ << ",\"" << key << "\":[";
        }
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (i > 0) text_ << (commas_ ? ',' : gap);
            write_item(items[i]);
            between_();
        }
        text_ << (json_ ? "]}\n" : "\n");
    }

    void write_item(Vertex v) {
        if (json_) return write_json_name(text_, *style_.names, v);
        if (style_.csv) return write_cell(text_, style_, v);
        write_name(text_, *style_.names, v, write_field, ' ');
    }
    void write_item(const CutEdge& edge) {
        if (json_) text_ << '[';
        write_item(edge.u);
        text_ << (commas_ ? ',' : ' ');
        write_item(edge.v);
        if (json_) text_ << ',' << Decimal{edge.weight, style_.decimals} << ']';
    }

    Text& text_;
    const Style& style_;
    const bool json_, commas_;
    Between between_;
};

}  // namespace

void write_sides(Context& context, Sink sink, const Style& style, const Cactus& cactus,
                 const Cut& cut) {
    write_items(context, sink, cactus.n(), [&](Text& text, Vertex v) {
        write_cell(text, style, v);
        text << separator(style) << (cut.side_of_node[cactus.node_of[v]] ? '1' : '0') << '\n';
    });
}

void write_vertices(Context& context, Sink sink, const Style& style,
                    const Array<Vertex>& vertices) {
    write_items(context, sink, vertices.size(), [&](Text& text, std::size_t i) {
        write_cell(text, style, vertices[i]);
        text << '\n';
    });
}

void write_edges(Context& context, Sink sink, const Style& style, const Array<CutEdge>& edges,
                 const Array<Weight>* cut_weights) {
    write_items(context, sink, edges.size(), [&](Text& text, std::size_t i) {
        for (Vertex end : {edges[i].u, edges[i].v}) {
            write_cell(text, style, end);
            text << separator(style);
        }
        text << Decimal{edges[i].weight, style.decimals};
        if (cut_weights) text << separator(style) << Decimal{(*cut_weights)[i], style.decimals};
        text << '\n';
    });
}

void write_partition(Context& context, Sink sink, const Cactus& cactus, const Cut& cut,
                     const Array<Vertex>* kept, Vertex n) {
    Array<std::int8_t> side(n, -1);
    parallel_for(context, cactus.n(), [&](Vertex v) {
        side[kept ? (*kept)[v] : v] = cut.side_of_node[cactus.node_of[v]];
    });
    write_items(context, sink, n, [&](Text& text, Vertex v) { text << int{side[v]} << '\n'; });
}

void write_cuts(Context& context, Sink sink, const Style& style, CutList& cuts,
                const EdgeIndex* index, bool json, std::uint64_t limit, Weight weight) {
    std::uint64_t items = 0;
    CutLines lines(sink, style, json, [&] { context.check_step(items++), sink.spill(); });
    Array<Vertex> side;
    Array<CutEdge> edges;
    Interval cut;
    for (std::uint64_t done = 0; done < limit && cuts.next(context, cut); ++done) {
        if (index)
            index->crossing(cut, edges), lines.write(cuts.smaller_size(cut), weight, edges);
        else
            cuts.smaller_side(cut, side), lines.write(cuts.smaller_size(cut), weight, side);
    }
    sink.flush();
}

void write_bonds(Context& context, Sink sink, const Style& style, const bonds::Batch& batch,
                 const bonds::BondIndex& index, bool as_edges, bool json) {
    // Threads share the lines by length. No line counts for more than a chunk of that work.
    const auto start = prefix_sums<Offset>(context, batch.size(), [&](std::size_t b) {
        return std::min<Offset>(as_edges ? batch[b].size() : batch.smaller_size[b], context.grain);
    });
    write_chunks(context, sink, start.back(), [&](Text& text, Offset begin, Offset end) {
        CutLines lines(text, style, json, [] {});
        Array<Vertex> side;
        Array<CutEdge> edges;
        for (Offset b = std::lower_bound(start.begin(), start.end(), begin) - start.begin();
             start[b] < end; ++b) {
            const Vertex size = batch.smaller_size[b];
            if (as_edges)
                index.crossing(batch[b], edges), lines.write(size, batch.weight[b], edges);
            else
                index.smaller_side(batch[b], side), lines.write(size, batch.weight[b], side);
        }
    });
}

}  // namespace mincut
