// A graph while it shrinks, and what is needed to undo that.
//
// A reduction marks pairs of vertices; contract() then merges all marked pairs at once.
// Invariant: `bound` is the weight of some cut of the input. Every minimum cut of the input either
// survives in graph() or is brought back by reinsert(), as long as kept_all_cuts() holds. A bound
// of 0 shows that the graph is disconnected, and ends the work.
#pragma once

#include <vector>

#include "cactus/cut_tree.hpp"
#include "graph/union_find.hpp"

namespace mincut {

class Kernel {
public:
    // A vertex of weighted degree `weight`, merged into another although it is a minimum cut of its
    // own if the bound stays at that weight.
    struct Leaf {
        Vertex vertex;
        Weight weight;
    };
    // The same for a vertex of degree two that is joined to each of `onto` and `other` by half the
    // bound.
    struct PathVertex {
        Vertex vertex, onto, other;
    };

    // A fixed bound is any weight, and is never lowered. The rules that only unite vertices which
    // are connected by more than the bound then keep every cut of at most that weight.
    enum class Bound { tightens, fixed };

    // The input must outlive the kernel. `bound` is the weight of a cut, or max_total_weight.
    Kernel(Context& context, const Graph& input, Weight bound, Bound kind = Bound::tightens);

    const Graph& graph() const { return levels_.empty() ? input_ : contracted_; }
    Weight degree(Vertex v) const {
        return degree_.empty() ? graph().neighbor_count(v) : degree_[v];
    }
    Weight volume() const { return volume_; }
    // A vertex of the highest weighted degree.
    Vertex hub() const { return hub_; }

    Weight bound() const { return load(bound_); }
    void tighten_upper_bound(Weight cut) {
        if (kind_ == Bound::tightens) lower_to(bound_, cut);
    }

    // Called by a step that keeps every minimum cut only if `bound` is lambda.
    void rely_on(Weight bound) { relied_on_ = std::max(relied_on_, bound); }
    bool kept_all_cuts() const { return relied_on_ <= bound_; }

    // Unite two vertices here if no minimum cut separates them. Call from one thread first.
    UnionFind& marks(Context& context);
    // Merges each vertices[i] into onto(i), as a Leaf.
    template <class Onto>
    void remove_leaves(Context& context, const Array<Vertex>& vertices, Onto onto) {
        if (vertices.empty()) return;
        UnionFind& sets = marks(context);
        Array<Leaf>& leaves = next_level_.leaves;
        const Offset first = leaves.size();
        leaves.resize(first + vertices.size());
        parallel_for(context, vertices.size(), [&](Offset i) {
            leaves[first + i] = {vertices[i], degree(vertices[i])};
            sets.unite(vertices[i], onto(i));
        });
    }
    // Whole paths, at most once between contractions. The vertices of a path have the same `onto`,
    // and each has the one before it as `other`; the first has the vertex at the far end.
    void remove_path_vertices(Context& context, Array<PathVertex> vertices);

    // How many vertices contract() would leave.
    Vertex remaining(Context& context) const;
    void contract(Context& context);
    void drop_marks();

    // Turns the cuts of graph() into those of the input. The bound must be lambda.
    CutTree reinsert(Context& context, CutTree tree) const;

private:
    struct Level {
        Array<Vertex> class_of;
        Array<Leaf> leaves;
        Array<PathVertex> path_vertices;
    };

    void measure_degrees(Context& context);

    const Graph& input_;
    const Bound kind_;
    Graph contracted_;
    Array<Weight> degree_;  // empty for an unweighted graph
    Weight volume_ = 0;
    Vertex hub_ = 0;
    Weight bound_, relied_on_ = 0;
    UnionFind marks_;
    Level next_level_;  // what the next contract() will do
    std::vector<Level> levels_;
};

}  // namespace mincut
