#include "io/write/cluster_tables.hpp"

#include <cmath>

#include "io/text/escape.hpp"
#include "io/write/ordered.hpp"

namespace mincut {
namespace {

void write_header(Text& text, std::string_view columns, char separator) {
    for (char c : columns) text << (c == ',' ? separator : c);
    text << '\n';
}

void write_id(Text& text, const Clustering& clustering, Vertex c, TableStyle style) {
    if (!style.label_as_id) return void(text << c);
    write_name(text, *style.labels, clustering.origin[c], write_spreadsheet_field, style.separator);
}

// Six significant digits of a number from 0 to 1, whatever the locale.
Decimal rounded(double share) {
    int decimals = 6;
    for (share *= 1e6; share > 0 && share < 1e5; share *= 10) ++decimals;
    return {std::llround(share), decimals};
}

}  // namespace

void write_members(Context& context, Sink sink, const Clustering& clustering, const Names& names,
                   const Names& absent, bool header, TableStyle style) {
    if (header) write_header(sink, "node_id,cluster_id", style.separator);
    write_items(context, sink, clustering.cluster_of.size(), [&](Text& text, Vertex v) {
        if (clustering.cluster_of[v] == no_vertex) return;
        const bool present = v < names.size();
        write_name(text, present ? names : absent, present ? v : v - names.size(),
                   write_spreadsheet_field, style.separator);
        write_id(text << style.separator, clustering, clustering.cluster_of[v], style);
        text << '\n';
    });
}

void write_statistics(Context& context, Sink sink, const Clustering& clustering, int decimals,
                      bool fates, TableStyle style) {
    const char gap = style.separator;
    const std::string columns = "cluster_id,n,m,lambda,conductance,original_cluster,well_connected";
    write_header(sink, fates ? columns + ",original_fate" : columns, gap);
    write_items(context, sink, clustering.count(), [&](Text& text, Vertex c) {
        write_id(text, clustering, c, style);
        text << gap << clustering.size[c] << gap << clustering.edges[c] << gap;
        if (clustering.size[c] > 1) text << Decimal{clustering.lambda[c], decimals};
        text << gap;
        if (!std::isnan(clustering.conductance[c])) text << rounded(clustering.conductance[c]);
        write_name(text << gap, *style.labels, clustering.origin[c], write_spreadsheet_field, gap);
        text << gap << (clustering.well_connected[c] ? "true" : "false");
        if (fates) text << gap << name_of(clustering.fate[clustering.origin[c]]);
        text << '\n';
    });
    write_items(context, sink, fates ? clustering.fate.size() : 0, [&](Text& text, Vertex given) {
        if (clustering.fate[given] != Fate::degraded) return;
        text << gap << 0 << gap << 0 << gap << gap << gap;
        write_name(text, *style.labels, given, write_spreadsheet_field, gap);
        text << gap << gap << name_of(Fate::degraded) << '\n';
    });
}

void write_history(Context& context, Sink sink, const Clustering& clustering,
                   const History& history, int decimals, TableStyle style) {
    const char gap = style.separator;
    write_header(sink, "piece_id,parent_id,n,m,lambda,action,cluster_id,original_cluster", gap);
    write_items(context, sink, history.size(), [&](Text& text, Offset i) {
        const PieceRecord& piece = history[i];
        text << i << gap;
        if (piece.parent != no_parent) text << piece.parent;
        text << gap << piece.size << gap << piece.edges << gap;
        if (piece.size > 1) text << Decimal{piece.lambda, decimals};
        text << gap << name_of(piece.action) << gap;
        if (piece.action == Action::kept) text << clustering.cluster_of[piece.leader];
        write_name(text << gap, *style.labels, piece.origin, write_spreadsheet_field, gap);
        text << '\n';
    });
}

}  // namespace mincut
