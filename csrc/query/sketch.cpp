// The cactus is rooted at its largest node. The skeleton consists of the paths from there to the
// chosen cut, and of the heaviest few heavy paths (Sleator and Tarjan). Its forks, its ends and its
// large nodes are shown, with their next neighbours. The rest is merged into single items: the
// middle of a long path, an interval of a long cycle, or all other blocks below one node.
#include "query/sketch.hpp"

#include <numeric>

#include "cactus/rooted.hpp"
#include "query/node_totals.hpp"

namespace mincut {
namespace {

// These are chosen by eye, for a picture that can be read on one screen.
constexpr std::size_t sample_size = 12;  // the vertices named for an item
constexpr Vertex whole_ring = 24;        // a longer chain is shown as `ring_groups` groups of nodes
constexpr Vertex ring_groups = 4, group_size = 3;
constexpr Vertex whole_path = 4;                           // a longer path loses its middle
constexpr Vertex most_forks = 6, most_forks_at_root = 16;  // heavy paths that leave one node
constexpr Vertex most_components = 40;
constexpr Offset large_on_ring = 3;   // times the mean, for a node of a long cycle to start a path
constexpr Vertex items_per_path = 3;  // a first guess, which merge_connected() corrects

using Flags = Array<std::uint8_t>;

Vertex add_item(Sketch& sketch) {
    sketch.items.emplace_back();
    return static_cast<Vertex>(sketch.items.size() - 1);
}
Vertex add_item_at(Sketch& sketch, Vertex neighbor) {
    sketch.blocks.push_back({neighbor, add_item(sketch)});
    return sketch.blocks.back()[1];
}

class Sketcher {
public:
    Sketcher(Context& context, const Cactus& cactus, const Array<Vertex>& size,
             const std::uint8_t* side)
        : context_(context),
          size_(size),
          side_(side),
          nodes_(cactus.nodes),
          root_(static_cast<Vertex>(std::max_element(size.begin(), size.end()) - size.begin())),
          rooted_(root_cactus(context, cactus, root_)),
          subtree_size_(size.copy()),
          parent_(nodes_, root_),
          heavy_(nodes_, no_vertex) {
        rooted_.accumulate(subtree_size_);
        for_each_chain([&](Vertex top, Span<Vertex> chain) {
            for (Vertex x : chain) {
                parent_[x] = top;
                if (heavy_[top] == no_vertex || subtree_size_[x] > subtree_size_[heavy_[top]])
                    heavy_[top] = x;
            }
        });
        // The ordinary nodes of a long cycle are left to the even spread of show_rings().
        for_each_chain([&](Vertex top, Span<Vertex> chain) {
            Offset total = 0;
            for (Vertex x : chain) total += subtree_size_[x];
            for (Vertex x : chain)
                if (heavy_[top] == x ? top == root_
                                     : chain.size() <= whole_ring ||
                                           subtree_size_[x] * chain.size() > large_on_ring * total)
                    heads_.push_back(x);
        });
        std::stable_sort(heads_.begin(), heads_.end(),
                         [&](Vertex x, Vertex y) { return subtree_size_[x] > subtree_size_[y]; });
    }

    Sketch whole() {
        shown_ = Flags(nodes_, 1);
        return merge_hidden();
    }

    Sketch with_paths(Vertex paths) {
        shown_ = Flags::zeros(nodes_), skeleton_ = Flags::zeros(nodes_);
        shown_[root_] = skeleton_[root_] = 1;
        follow_cut();
        follow_heavy_paths(paths);
        show_forks();
        show_path_ends();
        show_rings();
        return merge_hidden();
    }

private:
    template <class Visit>
    void for_each_chain(Visit visit) const {
        for (Vertex c = 0; c < rooted_.chain_count(); ++c) {
            context_.check_step(c);
            visit(rooted_.top[c], rooted_.chain(c));
        }
    }

    void reach(Vertex x) {
        for (shown_[x] = 1; !skeleton_[x]; x = parent_[x]) skeleton_[x] = 1;
    }

    void follow_cut() {
        if (!side_) return;
        auto visit_edge = [&](Vertex x, Vertex y) {
            if (side_[x] != side_[y]) reach(x), reach(y);
        };
        for_each_chain([&](Vertex top, Span<Vertex> chain) {
            Vertex before = top;
            for (Vertex x : chain) visit_edge(std::exchange(before, x), x);
            visit_edge(before, top);
        });
    }

    void follow_heavy_paths(Vertex paths) {
        auto forks = Flags::zeros(nodes_);
        for (Vertex head : heads_) {
            const Vertex fork = parent_[head];
            if (!skeleton_[fork] ||
                forks[fork] == (fork == root_ ? most_forks_at_root : most_forks))
                continue;
            ++forks[fork];
            Vertex last = head, largest = head;
            while (heavy_[last] != no_vertex)
                if (last = heavy_[last]; size_[last] > size_[largest]) largest = last;
            reach(last), reach(largest);
            if (--paths == 0) return;
        }
    }

    void show_forks() {
        auto has_branch = Flags::zeros(nodes_);
        for_each_chain([&](Vertex top, Span<Vertex> chain) {
            Vertex members = 0;
            for (Vertex x : chain) members += skeleton_[x];
            if (members == 0) return;
            if (std::exchange(has_branch[top], 1) || members > 1) shown_[top] = 1;
            if (members > 1)
                for (Vertex x : chain) shown_[x] |= skeleton_[x];
        });
    }

    // What is still hidden of the skeleton is plain paths between shown nodes.
    void show_path_ends() {
        Array<Vertex> path;
        for (Vertex end : rooted_.order) {
            if (!shown_[end]) continue;
            path.clear();
            for (Vertex x = parent_[end]; !shown_[x]; x = parent_[x]) path.push_back(x);
            for (std::size_t i = 0; i < path.size(); ++i)
                shown_[path[i]] = path.size() <= whole_path || i == 0 || i + 1 == path.size();
        }
    }

    bool is_shown(Vertex top, Span<Vertex> chain) const {
        return shown_[top] &&
               std::any_of(chain.begin(), chain.end(), [&](Vertex x) { return shown_[x]; });
    }

    void show_rings() {
        for_each_chain([&](Vertex top, Span<Vertex> chain) {
            if (!is_shown(top, chain)) return;
            const Offset length = chain.size() + 1;
            for (Offset i = 1; i < length; ++i)
                if (length <= whole_ring + 1 ||
                    (i + 1) * ring_groups % length < group_size * ring_groups)
                    shown_[chain[i - 1]] = 1;
        });
    }

    Sketch merge_hidden() const {
        Sketch result{{}, {}, Array<Vertex>(nodes_)};
        Array<Vertex>& item_of = result.item_of;
        std::vector<Vertex> hidden_item_of;  // for an item, that of its hidden blocks, or 0
        item_of[root_] = add_item(result);
        for_each_chain([&](Vertex top, Span<Vertex> chain) {
            Vertex item = item_of[top];
            if (is_shown(top, chain)) {
                std::vector<Vertex> ring{item};
                for (std::size_t i = 0; i < chain.size(); ++i) {
                    if (i == 0 || shown_[chain[i]] || shown_[chain[i - 1]])
                        ring.push_back(add_item(result));
                    item_of[chain[i]] = ring.back();
                }
                return result.blocks.push_back(std::move(ring));
            }
            if (shown_[top] &&
                std::any_of(chain.begin(), chain.end(), [&](Vertex x) { return skeleton_[x]; })) {
                item = add_item_at(result, item);
            } else if (shown_[top]) {
                hidden_item_of.resize(result.items.size());
                if (!hidden_item_of[item]) hidden_item_of[item] = add_item_at(result, item);
                item = hidden_item_of[item];
            }
            for (Vertex x : chain) item_of[x] = shown_[x] ? add_item_at(result, item) : item;
        });
        return result;
    }

    Context& context_;
    const Array<Vertex>& size_;
    const std::uint8_t* side_;
    const Vertex nodes_, root_;
    const RootedCactus rooted_;
    Array<Vertex> subtree_size_;    // the vertices in and below a node
    Array<Vertex> parent_, heavy_;  // heavy_ is the child with the largest subtree
    Array<Vertex> heads_;           // of heavy paths, heaviest first
    Flags shown_, skeleton_;
};

Sketch merge_connected(Context& context, const Cactus& cactus, const Array<Vertex>& size,
                       const std::uint8_t* side, Vertex budget) {
    Sketcher sketcher(context, cactus, size, side);
    if (cactus.nodes <= budget) return sketcher.whole();
    for (Vertex paths = budget / items_per_path + 1;;) {
        Sketch result = sketcher.with_paths(paths);
        const std::size_t items = result.items.size();
        if (items <= budget || paths == 1) return result;
        paths = std::max<Vertex>(paths * budget / items, 1);
    }
}

// The largest components, and one item for the rest of each side.
Sketch merge_components(const Array<Vertex>& size, const std::uint8_t* side) {
    Array<Vertex> order(size.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](Vertex x, Vertex y) { return size[x] > size[y]; });
    Sketch result{{}, {}, Array<Vertex>(size.size())};
    Vertex rest[2] = {0, 0};
    for (Vertex i = 0; i < order.size(); ++i) {
        Vertex& merged = rest[side && side[order[i]]];
        if (i >= most_components && !merged) merged = add_item(result);
        result.item_of[order[i]] = i < most_components ? add_item(result) : merged;
    }
    return result;
}

}  // namespace

Sketch sketch(Context& context, const Cactus& cactus, const std::uint8_t* side, Vertex budget) {
    const Array<Vertex> size = node_sizes(context, cactus);
    Sketch result = cactus.lambda == 0 ? merge_components(size, side)
                                       : merge_connected(context, cactus, size, side, budget);
    for (Vertex x = 0; x < cactus.nodes; ++x) {
        SketchItem& item = result.items[result.item_of[x]];
        ++item.nodes, item.vertices += size[x];
        item.on_side = side && side[x];
    }
    for (Vertex v = 0; v < cactus.n(); ++v) {
        context.check_step(v);
        std::vector<Vertex>& sample = result.items[result.item_of[cactus.node_of[v]]].sample;
        if (sample.size() < sample_size) sample.push_back(v);
    }
    return result;
}

}  // namespace mincut
