#include "cluster/modifier.hpp"

#include "cluster/pruning.hpp"
#include "cluster/small_solver.hpp"
#include "graph/components.hpp"
#include "query/best_cut.hpp"
#include "support/parallel.hpp"

namespace mincut {
namespace {

// A piece for each part of at least `least` vertices, in order.
std::vector<Modifier::Piece> pieces_of_parts(Context& context, const Graph& graph,
                                             const Array<Vertex>& ids, const Array<Vertex>& part_of,
                                             Vertex count, Vertex least) {
    const Groups parts = group_by(context, part_of, count);
    Array<Vertex> position(graph.n(), no_vertex);
    parallel_for(context, parts.members.size(), [&](Vertex i) { position[parts.members[i]] = i; });
    const auto wanted =
        parallel_filter(context, count, [&](Vertex part) { return parts[part].size() >= least; });
    std::vector<Modifier::Piece> pieces(wanted.size());
    parallel_long_tasks(context, wanted.size(), [&](Offset i, Context& own) {
        const Span<Vertex> members = parts[wanted[i]];
        pieces[i].graph = induced_subgraph(own, graph, members, position, parts.start[wanted[i]]);
        pieces[i].ids =
            tabulate<Vertex>(own, members.size(), [&](Vertex v) { return ids[members[v]]; });
    });
    return pieces;
}

Weight lambda_of(Context& context, const Graph& graph) {
    return graph.n() < 2 ? 0 : solve_small(context, graph, [](Weight) { return true; }).lambda;
}

// Up to a resolution of 1, each leaf of a star gains modularity by joining the centre's cluster, so
// Leiden leaves the star whole. The gain is at least lambda / total of the terms that make it up.
bool is_star_that_stays_whole(const Graph& graph, Weight lambda) {
    constexpr Weight widest_range = 1 << 30;  // far from where doubles would lose the gain
    if (graph.m() != graph.n() - 1) return false;
    const Vertex centre = graph.neighbor_count(0) > 1 ? 0 : graph.neighbors(0)[0];
    return graph.neighbor_count(centre) == graph.m() &&
           graph.degree(centre) / widest_range < lambda;
}

}  // namespace

SortedEdges sorted_edges(Context& context, const Graph& graph) {
    Array<Offset> next = prefix_sums<Offset>(context, graph.n(), [&](Vertex u) {
        const Span<Vertex> row = graph.neighbors(u);
        return std::count_if(row.begin(), row.end(), [u](Vertex v) { return u < v; });
    });
    SortedEdges edges;
    edges.sources.resize(graph.m()), edges.targets.resize(graph.m());
    if (graph.weighted()) edges.weights.resize(graph.m());
    for (Vertex v = 0; v < graph.n(); ++v) {
        context.check_step(v);
        graph.for_each_arc(v, [&](Vertex u, Weight weight) {
            if (u > v) return;
            const Offset edge = next[u]++;
            edges.sources[edge] = u, edges.targets[edge] = v;
            if (graph.weighted()) edges.weights[edge] = weight;
        });
    }
    return edges;
}

Modifier::Modifier(Context& context, const Graph& input, const Array<Vertex>& given,
                   const Array<Vertex>& without_trees, const Array<Vertex>& given_absent,
                   Vertex given_count, const Threshold& threshold, Options options)
    : threshold_(threshold),
      options_(options),
      pieces_{Array<Vertex>(input.n(), no_vertex), Array<Weight>(input.n())},
      total_(std::max<Offset>(input.n() + given_absent.size(), 1)),
      unsettled_(total_) {
    const auto ids = tabulate<Vertex>(context, input.n(), [](Vertex v) { return v; });
    level_ = pieces_of_parts(context, input, ids, given, given_count, 0);
    for (Vertex c = 0; c < given_count; ++c) {
        Piece& piece = level_[c];
        piece.origin = c;
        piece.is_tree = !piece.ids.empty() && without_trees[piece.ids[0]] == no_vertex;
    }
    for (Vertex i = 0; i < given_absent.size(); ++i) {
        Piece& piece = level_[given_absent[i]];
        piece.ids.push_back(input.n() + i);
        piece.graph.offsets.push_back(piece.graph.offsets.back());
    }
}

Modifier::Verdict Modifier::judge(Context& context, Piece& piece) const {
    const Graph& graph = piece.graph;
    const Vertex n = graph.n();
    auto whatever_lambda = [&](Action action, Parts parts = {}) {
        return Verdict{action, options_.history ? lambda_of(context, graph) : 0, std::move(parts)};
    };
    if (n < options_.min_size) return whatever_lambda(Action::dropped);
    if (piece.is_tree) return whatever_lambda(Action::tree);
    if (piece.is_side) return whatever_lambda(Action::clustered, std::move(piece.clusters));
    if (n == 1) return whatever_lambda(Action::kept);

    const Cactus cactus =
        solve_small(context, graph, [&](Weight found) { return threshold_.is_beaten(found, n); });
    const Weight lambda = cactus.lambda;
    if (cactus.nodes == 0) return {Action::kept, lambda, {}};
    if (lambda == 0) return {Action::components, lambda, divide(context, cactus)};
    if (!options_.recluster) {
        Parts parts = divide(context, cactus);
        return {parts.shed ? Action::shed : Action::cut, lambda, std::move(parts)};
    }
    const Cut cut = most_balanced_cut(context, cactus);
    const bool stays_whole = options_.whole_stars && is_star_that_stays_whole(graph, lambda);
    if (cut.size == 1 && (options_.prune || stays_whole))
        return {Action::pruned, lambda,
                prune(context, graph, lambda, threshold_, options_.min_size)};
    auto side_of = [&](Vertex v) { return cut.side_of_node[cactus.node_of[v]]; };
    return {Action::cut, lambda, {tabulate<Vertex>(context, n, side_of), 2}};
}

void Modifier::keep(const Piece& piece, Weight lambda) {
    const Vertex leader = piece.ids[0];
    if (leader >= pieces_.leader_of.size()) return;  // absent members are left to collect()
    for (Vertex v : piece.ids) pieces_.leader_of[v] = leader;
    pieces_.lambda_at[leader] = lambda;
}

void Modifier::finish_level(Context& context) {
    const Offset first_record = history_.size();
    if (options_.history) history_.resize(first_record + level_.size());
    const Vertex least = options_.history ? 1 : options_.min_size;
    std::vector<std::vector<Piece>> children(level_.size());
    parallel_long_tasks(context, level_.size(), [&](Offset i, Context& own) {
        Piece piece = std::move(level_[i]);
        const auto [action, lambda, parts] = judge(own, piece);
        const Graph& graph = piece.graph;
        if (options_.history) {
            const Vertex leader = piece.ids.empty() ? no_vertex : piece.ids[0];
            history_[first_record + i] = {piece.parent, graph.m(),    lambda, graph.n(),
                                          leader,       piece.origin, action};
        }
        if (action == Action::kept) keep(piece, lambda);
        if (parts.count == 0) return;
        children[i] = pieces_of_parts(own, graph, piece.ids, parts.part_of, parts.count, least);
        for (Piece& child : children[i]) {
            child.parent = first_record + i, child.origin = piece.origin;
            child.is_side = action == Action::cut && options_.recluster &&
                            child.ids.size() >= std::max<Vertex>(options_.min_size, 2);
        }
    });
    level_.clear(), sides_.clear(), unsettled_ = 0;
    for (std::vector<Piece>& siblings : children)
        for (Piece& child : siblings) {
            if (child.is_side) sides_.push_back(level_.size());
            unsettled_ += child.ids.size();
            level_.push_back(std::move(child));
        }
}

bool Modifier::advance(Context& context) {
    do {
        context.check();
        finish_level(context);
    } while (sides_.empty() && !level_.empty());
    return !sides_.empty();
}

void Modifier::assign(Context& context, Offset i, const Vertex* labels) {
    context.check();
    Piece& piece = level_[sides_[i]];
    Vertex count = 0;
    for (Vertex v = 0; v < piece.graph.n(); ++v)
        if (labels[v] != no_vertex) count = std::max(count, labels[v] + 1);
    piece.clusters = {Array<Vertex>::copy_of(labels, piece.graph.n()), count};
}

}  // namespace mincut
