// The tables of a clustering: the members, the statistics of each cluster, and the history.
#pragma once

#include "cluster/clustering.hpp"
#include "cluster/history.hpp"
#include "graph/names.hpp"
#include "io/text/text.hpp"

namespace mincut {

struct TableStyle {
    const Names* labels;  // of the given clusters
    bool label_as_id;
    char separator;
};
void write_members(Context& context, Sink sink, const Clustering& clustering, const Names& names,
                   const Names& absent, bool header, TableStyle style);
// Needs measure(). `fates` adds a column, and a line for each given cluster that is degraded.
void write_statistics(Context& context, Sink sink, const Clustering& clustering, int decimals,
                      bool fates, TableStyle style);
void write_history(Context& context, Sink sink, const Clustering& clustering,
                   const History& history, int decimals, TableStyle style);

}  // namespace mincut
