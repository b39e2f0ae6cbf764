#include "augment/cover.hpp"

#include "augment/lagrangian.hpp"
#include "graph/groups.hpp"
#include "graph/union_find.hpp"
#include "support/parallel.hpp"

namespace mincut::augment {
namespace {

// The reductions are repeated while a pass leaves less than this share of the entries.
constexpr double worthwhile_pass = 0.9;

// One pass of the reductions. Returns the rows that are still unmet, without dominated columns.
//
// A row that lacks d columns keeps its d cheapest. A solution that relies on another column there
// leaves one of those unused, which is a substitute at no more than the d-th least cost.
Rows reduce_rows(Context& context, const Rows& rows, Vertex first_row, const Links& links,
                 Chosen& chosen) {
    auto substitutes = Array<Weight>::zeros(links.size());  // their cost, summed over the rows
    Array<Vertex> free;
    for (Vertex r = first_row; r < rows.count(); ++r) {
        context.check_step(r);
        const Weight unmet = rows.unmet(r, chosen);
        if (unmet <= 0) continue;
        free.clear();
        for (Vertex j : rows[r])
            if (!chosen[j]) free.push_back(j);
        if (free.size() == static_cast<Offset>(unmet)) {
            for (Vertex j : free) chosen[j] = true;
            continue;
        }
        const auto cheaper = [&](Vertex i, Vertex j) {
            return std::pair(links[i].weight, i) < std::pair(links[j].weight, j);
        };
        if (unmet == 1)
            std::swap(free[0], *std::min_element(free.begin(), free.end(), cheaper));
        else
            std::nth_element(free.begin(), free.begin() + unmet - 1, free.end(), cheaper);
        const Weight price = links[free[unmet - 1]].weight;
        for (Weight i = 0; i < static_cast<Weight>(free.size()); ++i) {
            Weight& sum = substitutes[free[i]];
            sum = i < unmet ? max_total_weight : std::min(sum + price, max_total_weight);
        }
    }
    Rows left;
    for (Vertex r = first_row; r < rows.count(); ++r) {
        const Weight unmet = rows.unmet(r, chosen);
        if (unmet <= 0) continue;
        for (Vertex j : rows[r])
            if (!chosen[j] && links[j].weight < substitutes[j]) left.columns.push_back(j);
        left.end_row(unmet);
    }
    return left;
}

Groups independent_rows(Context& context, const Rows& rows, Offset columns) {
    UnionFind sets(context, rows.count());
    Array<Vertex> last_row(columns, no_vertex);
    for (Vertex r = 0; r < rows.count(); ++r)
        for (Vertex j : rows[r])
            if (const Vertex before = std::exchange(last_row[j], r); before != no_vertex)
                sets.unite(before, r);
    const Partition parts = sets.classes(context);
    return group_by(context, parts.class_of, parts.count);
}

// `column_of` is no_vertex for the links of this part, and gets their columns.
Part extract_part(const Rows& rows, Span<Vertex> own, const Links& links,
                  Array<Vertex>& column_of) {
    Part part;
    for (Vertex r : own)
        for (Vertex j : rows[r])
            if (std::exchange(column_of[j], 0) == no_vertex) part.link.push_back(j);
    std::sort(part.link.begin(), part.link.end());
    for (Vertex j : part.link) {
        column_of[j] = static_cast<Vertex>(part.cost.size());
        part.cost.push_back(links[j].weight);
    }
    for (Vertex r : own) {
        for (Vertex j : rows[r]) part.rows.columns.push_back(column_of[j]);
        part.rows.end_row(rows.demand[r]);
    }
    return part;
}

}  // namespace

Weight Part::cost_of(const Chosen& solution) const {
    Weight sum = 0;
    for (Vertex j = 0; j < cost.size(); ++j) sum += solution[j] * cost[j];
    return sum;
}

void Part::improve(Chosen solution, Weight bound) {
    if (solution.size() != cost.size()) throw std::invalid_argument("one flag for each column");
    for (Vertex r = 0; r < rows.count(); ++r)
        if (rows.unmet(r, solution) > 0) return;
    if (chosen.empty() || cost_of(solution) < cost_of(chosen)) chosen = std::move(solution);
    lower_bound = std::max(lower_bound, std::min(bound, cost_of(chosen)));
}

void adopt(const Part& part, Chosen& chosen) {
    for (Vertex j = 0; j < part.link.size(); ++j) chosen[part.link[j]] |= part.chosen[j];
}

std::vector<Part> cover(Context& context, const Rows& rows, Vertex first_row, const Links& links,
                        Offset most_branches, Chosen& chosen) {
    Rows left = reduce_rows(context, rows, first_row, links, chosen);
    for (Offset before = ~Offset{0}; left.columns.size() < worthwhile_pass * before;) {
        before = left.columns.size();
        left = reduce_rows(context, left, 0, links, chosen);
    }
    if (left.count() == 0) return {};
    const Groups groups = independent_rows(context, left, links.size());

    // A task has the parts that begin within one chunk of the rows.
    Array<Vertex> column_of(links.size(), no_vertex);
    std::vector<std::vector<Part>> unproven(chunk_count(context, left.count()));
    parallel_long_tasks(context, unproven.size(), [&](Offset task, Context& own) {
        const auto first_from = [&](Offset chunk) {
            const Vertex* const starts = groups.start.data();
            return std::lower_bound(starts, starts + groups.count(), chunk * context.grain) -
                   starts;
        };
        for (Vertex p = first_from(task), end = first_from(task + 1); p < end; ++p) {
            Part part = extract_part(left, groups[p], links, column_of);
            solve_approximately(own, part, most_branches);
            if (part.lower_bound == part.cost_of(part.chosen))
                adopt(part, chosen);
            else
                unproven[task].push_back(std::move(part));
        }
    });
    std::vector<Part> parts;
    for (std::vector<Part>& some : unproven)
        for (Part& part : some) parts.push_back(std::move(part));
    return parts;
}

}  // namespace mincut::augment
