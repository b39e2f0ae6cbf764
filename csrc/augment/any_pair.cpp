#include "augment/any_pair.hpp"

#include "augment/extreme_sets.hpp"
#include "augment/pairs.hpp"
#include "cactus/rooted.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace mincut::augment {
namespace {

// How many choices are tried, to find a pair that is not yet an edge. Nearly all pairs
// of a sparse graph are free, and doubles.hpp sees to the links that had no luck.
constexpr Vertex tries_for_a_free_pair = 16;

// For each set, the link ends that it and the sets within it need.
Array<Weight> needs_of(const SetTree& sets, Weight target) {
    auto need = Array<Weight>::zeros(sets.count());
    for (Vertex x = sets.count() - 1; x > 0; --x) {
        need[x] = std::max(need[x], target - sets.weight[x]);
        Weight& sum = need[sets.parent[x]];
        sum += std::min(need[x], max_total_weight - sum);
    }
    return need;
}

// The largest sets that need no fewer ends than the sets within them do together.
Groups neediest_sets(Context& context, const SetTree& sets, const Array<Weight>& need,
                     Weight target) {
    Array<Vertex> chosen(sets.count(), no_vertex);
    Vertex count = 0;
    for (Vertex x = 1; x < sets.count(); ++x) {
        chosen[x] = chosen[sets.parent[x]];
        if (chosen[x] == no_vertex && need[x] == target - sets.weight[x]) chosen[x] = count++;
    }
    const auto label = gather(context, chosen, sets.set_of);
    return group_by(context, label, count);
}

// The first stage.
class PathBuilder {
public:
    PathBuilder(Context& context, const Graph& graph, SetTree sets, const Array<Weight>& need,
                Weight target)
        : context_(context),
          target_(target),
          sets_(std::move(sets)),
          subtree_end_(subtree_ends(sets_)),
          lightest_inside_(Array<Weight>::zeros(sets_.count())),
          is_leaf_(Array<std::uint8_t>::zeros(sets_.count())),
          next_end_(sets_.count()),
          ends_(place_ends(need)),
          edges_(graph),
          pairs_(context, graph.n(), ends_) {}

    Links run() {
        Array<Vertex> maximal, next;
        find_maximal(1, sets_.count(), 0, maximal);
        for (Offset paths = 0; !maximal.empty(); ++paths) {
            add_path(maximal.copy(), least_window + window_per_path * paths);
            next.clear();
            for (Vertex x : maximal) find_maximal(x, subtree_end_[x], next_end_[x], next);
            maximal.swap(next);
        }
        return std::move(links_);
    }

    // After run(): a vertex from each leaf of the new cactus, as a group of its own.
    Groups last_ends() {
        const auto leaves =
            parallel_filter(context_, sets_.count(), [&](Vertex x) { return is_leaf_[x]; });
        return {tabulate<Vertex>(context_, leaves.size() + 1, [](Vertex i) { return i; }),
                tabulate<Vertex>(context_, leaves.size(),
                                 [&](Vertex i) { return ends_[next_end_[leaves[i]]]; })};
    }

private:
    // A path takes the sets in order, shuffled within a window. Near numbers keep the next solve
    // in the cache, and the window widens so that later paths still find free pairs.
    static constexpr Offset least_window = 16, window_per_path = 4;

    // A set's ends are a range of ends_: first those that no set within it needs, which are spread
    // over its vertices, and then the ranges of its children.
    Array<Vertex> place_ends(const Array<Weight>& need) {
        const Groups own = group_by(context_, sets_.set_of, sets_.count(), 0);
        Array<Weight> spare = need.copy();
        for (Vertex x = 1; x < sets_.count(); ++x) spare[sets_.parent[x]] -= need[x];
        Array<Vertex> ends;
        ends.reserve(need[0]);
        for (Vertex x = 1; x < sets_.count(); ++x) {
            next_end_[x] = ends.size();
            const Vertex first = own.start[x], size = own.start[subtree_end_[x]] - first;
            // The first vertices of two sets are often neighbours, and so are their second ones.
            const Offset shift = scramble(x) % size;
            for (Weight i = 0; i < spare[x]; ++i)
                ends.push_back(own.members[first + (shift + i) % size]);
        }
        return ends;
    }

    // Weights only grow, so the lightest one inside needs a new look only once x has caught up.
    bool is_still_extreme(Vertex x) {
        Weight& lightest = lightest_inside_[x];
        if (sets_.weight[x] < lightest) return true;
        lightest = max_total_weight;
        for (Vertex y = x + 1; y < subtree_end_[x]; ++y)
            lightest = std::min(lightest, sets_.weight[y]);
        return sets_.weight[x] < lightest;
    }

    // Lists the maximal extreme sets in [x, end) that need two or more ends. Their ends before
    // `first_free` are used up.
    void find_maximal(Vertex x, Vertex end, Offset first_free, Array<Vertex>& found) {
        for (; x < end; x = subtree_end_[x]) {
            while (!is_still_extreme(x)) ++x;
            next_end_[x] = std::max(next_end_[x], first_free);
            if (sets_.weight[x] <= target_ - 2) found.push_back(x);
            is_leaf_[x] = sets_.weight[x] == target_ - 1;
        }
    }

    Vertex take_end(Vertex x) {
        const Vertex v = ends_[next_end_[x]++];
        for (Vertex y = sets_.set_of[v]; y >= x; y = sets_.parent[y]) ++sets_.weight[y];
        return v;
    }

    // There are two or more sets, since both sides of a minimum cut hold one.
    void add_path(Array<Vertex> path, Offset window) {
        const auto lighter = [&](Vertex x, Vertex y) { return sets_.weight[x] < sets_.weight[y]; };
        std::swap(path[0], *std::min_element(path.begin(), path.end(), lighter));
        const auto backwards = [](Vertex* place) { return std::make_reverse_iterator(place); };
        std::swap(path.back(),
                  *std::min_element(backwards(path.end()), backwards(path.begin() + 1), lighter));
        if (path.size() > 3) order_middle(path, window);
        for (Offset i = 1; i < path.size(); ++i) {
            const Vertex from = take_end(path[i - 1]);
            links_.push_back(link_between(from, take_end(path[i])));
            pairs_.add(links_.back());
        }
    }

    // Shuffles the sets between the first and the last, and then swaps those on a used pair.
    void order_middle(Array<Vertex>& path, Offset window) {
        const Offset last = path.size() - 1;
        const auto near = [&](Offset i) {
            const Offset first = i - std::min(i - 1, window);
            return first + random_.below(static_cast<Vertex>(std::min(last - first, 2 * window)));
        };
        // Whether the link into path[i] doubles something. A set's second end leads on.
        const auto doubles = [&](Offset i) {
            const Vertex from = ends_[next_end_[path[i - 1]] + (i > 1)];
            const Link link = link_between(from, ends_[next_end_[path[i]]]);
            return edges_.has(link) || pairs_.has(link);
        };
        for (Offset i = last - 1; i > 1; --i)
            std::swap(path[i], path[i - random_.below(static_cast<Vertex>(std::min(i, window)))]);
        for (Offset i = 1; i <= last; ++i) {
            context_.check_step(links_.size() + i);
            for (Vertex tries = 0; tries < tries_for_a_free_pair && doubles(i); ++tries) {
                const Offset p = std::min(i, last - 1), q = near(p);
                std::swap(path[p], path[q]);
                const bool is_free =
                    !doubles(p) && !doubles(p + 1) && !doubles(q) && !doubles(q + 1);
                if (!is_free) std::swap(path[p], path[q]);
            }
        }
    }

    Context& context_;
    const Weight target_;
    SetTree sets_;  // the weights include the links so far
    const Array<Vertex> subtree_end_;
    Array<Weight> lightest_inside_;  // a lower bound
    Array<std::uint8_t> is_leaf_;    // whether it is extreme and needs just one more end
    Array<Offset> next_end_;         // for each set
    const Array<Vertex> ends_;
    EdgePairs edges_;
    GrowingPairs pairs_;
    Random random_{0};  // not the run's seed, which must not change the result
    Links links_;
};

struct Leaves {
    Array<Vertex> place;  // for each node, or no_vertex
    Vertex count;
};

// Numbers the leaves along a tour of the cactus. Those on one side of a cut are then consecutive.
Leaves leaves_in_tour(Context& context, const Cactus& cactus) {
    const RootedCactus rooted = root_cactus(context, cactus);
    auto blocks = Array<Vertex>::zeros(cactus.nodes);
    for (Vertex x : cactus.tree_edges) ++blocks[x];
    for (Vertex x : cactus.cycle_nodes) ++blocks[x];
    auto below = tabulate<Vertex>(context, cactus.nodes, [&](Vertex x) { return blocks[x] == 1; });
    rooted.accumulate(below);

    Leaves leaves{Array<Vertex>(cactus.nodes), below[0]};
    Array<Vertex> next(cactus.nodes);
    const auto visit = [&](Vertex x, Vertex place) {
        leaves.place[x] = blocks[x] == 1 ? place : no_vertex;
        next[x] = place + (blocks[x] == 1);
    };
    visit(0, 0);
    for (Vertex c = 0; c < rooted.chain_count(); ++c)
        for (Vertex x : rooted.chain(c)) {
            Vertex& place = next[rooted.top[c]];
            visit(x, std::exchange(place, place + below[x]));
        }
    return leaves;
}

Link free_pair_between(EdgePairs& edges, Span<Vertex> one, Span<Vertex> other) {
    for (Vertex i = 0; i < std::min<Offset>(one.size(), tries_for_a_free_pair); ++i)
        for (Vertex j = 0; j < std::min<Offset>(other.size(), tries_for_a_free_pair); ++j)
            if (const Link link = link_between(one[i], other[j]); !edges.has(link)) return link;
    return link_between(one[0], other[0]);
}

// Links each leaf to the one opposite in the tour. One side of a cut has at most half the leaves,
// so any link from its middle leaf crosses the cut if it spans over a quarter of the tour. Links
// may therefore swap their far ends with near neighbours, to reach free pairs.
Links pair_leaves(Context& context, const Graph& graph, const Groups& leaves) {
    const Vertex half = leaves.count() / 2, count = leaves.count() - half;
    EdgePairs edges(graph);
    const auto link = [&](Vertex near, Vertex far) {
        return free_pair_between(edges, leaves[near], leaves[far + half]);
    };
    Links links(count);
    for (Vertex i = 0; i < count; ++i) {
        context.check_step(i);
        links[i] = link(i, i);
    }
    auto is_swapped = Array<std::uint8_t>::zeros(count);
    const Vertex reach = std::min((half - 1) / 2, tries_for_a_free_pair);
    for (Vertex i = 0; i < count; ++i) {
        if (!edges.has(links[i])) continue;
        for (Vertex j = i - std::min(i, reach); j <= std::min(i + reach, count - 1); ++j) {
            const Link one = link(i, j), other = link(j, i);
            if (is_swapped[j] || edges.has(one) || edges.has(other)) continue;
            links[i] = one, links[j] = other, is_swapped[i] = is_swapped[j] = true;
            break;
        }
    }
    return links;
}

}  // namespace

Augmentation link_extreme_sets(Context& context, const Graph& graph, const Cactus& cactus,
                               Weight target, Offset most_links) {
    SetTree sets = extreme_sets(context, graph, cactus, target);
    const Array<Weight> need = needs_of(sets, target);
    const Offset count = (need[0] + 1) / 2;
    if (count > std::min(most_links, max_links)) {
        const std::string amount = need[0] < max_total_weight ? "" : " or more";
        throw InputError(
            "that takes " + std::to_string(count) + amount + " links, too many to hold", 0,
            "lower {target}");
    }
    Groups certificate = neediest_sets(context, sets, need, target);
    PathBuilder paths(context, graph, std::move(sets), need, target);
    Links links = paths.run();
    return {std::move(links), pair_leaves(context, graph, paths.last_ends()),
            std::move(certificate), count};
}

Augmentation link_leaves(Context& context, const Graph& graph, const Cactus& cactus) {
    Augmentation result{};
    Groups& sets = result.certificate;
    if (cactus.lambda == 0) {
        sets = group_by(context, cactus.node_of, cactus.nodes);
        result.links = tabulate<Link>(context, cactus.nodes - 1, [&](Vertex x) {
            return link_between(sets[x][sets[x].size() - 1], sets[x + 1][0]);
        });
        result.lower_bound = cactus.nodes - 1;
        return result;
    }
    const Leaves leaves = leaves_in_tour(context, cactus);
    const auto leaf_of = gather(context, leaves.place, cactus.node_of);
    sets = group_by(context, leaf_of, leaves.count);
    result.links = pair_leaves(context, graph, sets);
    result.lower_bound = (Offset{leaves.count} + 1) / 2;
    return result;
}

}  // namespace mincut::augment
