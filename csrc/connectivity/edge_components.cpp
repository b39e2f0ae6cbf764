#include "connectivity/edge_components.hpp"

#include "connectivity/gomory_hu.hpp"
#include "graph/components.hpp"
#include "graph/contract.hpp"
#include "reduce/reductions.hpp"

namespace mincut {
namespace {

// A round must remove this share of the candidates, or the flows are cheaper than another one.
constexpr double least_gain = 0.25;
// The mean degree of the candidates, in units of k, from which a round finds enough to pay for its
// contraction. A co-authorship graph with 2.3 lost a sixth of them, a web graph with 6 four fifths.
constexpr double least_density = 3.5;

// A vertex of lower degree than k is a component by itself. The others are the candidates.
struct Candidates {
    Weight count = 0, volume = 0;

    Candidates operator+(Candidates other) const {
        return {count + other.count, volume + other.volume};
    }
};

// A graph while vertices that are k-connected are contracted.
class Shrinking {
public:
    Shrinking(Context& context, const Graph& input, Weight k)
        : context_(context), input_(input), k_(k) {}

    const Graph& graph() const { return levels_.empty() ? input_ : contracted_; }

    void contract(Partition classes) {
        contracted_ = mincut::contract(context_, graph(), classes);
        levels_.push_back(std::move(classes.class_of));
    }

    // Returns whether another round is likely to pay.
    bool reduce(bool is_first_round) {
        Kernel kernel(context_, graph(), k_ - 1, Kernel::Bound::fixed);
        const auto candidates = parallel_sum<Candidates>(context_, graph().n(), [&](Vertex v) {
            return kernel.degree(v) >= k_ ? Candidates{1, kernel.degree(v)} : Candidates{};
        });
        if (candidates.count < 2) return false;
        const double density = 1.0 * candidates.volume / candidates.count / k_;
        if (density < least_density) return false;
        const auto gain = [&] {
            return 1.0 * (graph().n() - kernel.remaining(context_)) / candidates.count;
        };
        if (is_first_round) dense_core(context_, kernel);
        if (gain() < 2 * least_gain) shared_certificate(context_, kernel);
        const bool paid = gain() >= least_gain;
        contract(kernel.marks(context_).classes(context_));
        return paid;
    }

    // Turns classes of graph() into classes of the input.
    Partition expand(Partition classes) {
        for (; !levels_.empty(); levels_.pop_back()) {
            Array<Vertex>& class_of = levels_.back();
            gather_in_place(context_, classes.class_of, class_of);
            classes.class_of = std::move(class_of);
        }
        return classes;
    }

private:
    Context& context_;
    const Graph& input_;
    const Weight k_;
    Graph contracted_;
    std::vector<Array<Vertex>> levels_;
};

}  // namespace

Partition edge_components(Context& context, const Graph& graph, Weight k, const Partition* known) {
    Shrinking shrinking(context, graph, k);
    if (known) shrinking.contract({known->class_of.copy(), known->count});
    if (k == 1) return shrinking.expand(connected_components(context, shrinking.graph()));
    for (bool is_first_round = true; shrinking.reduce(is_first_round);) is_first_round = false;
    return shrinking.expand(divide_by_flows(context, shrinking.graph(), k));
}

ClassSizes measure_classes(Context& context, const Partition& classes) {
    auto size = Array<Vertex>::zeros(classes.count);
    for (Vertex v = 0; v < classes.class_of.size(); ++v) {
        context.check_step(v);
        ++size[classes.class_of[v]];
    }
    return {*std::max_element(size.begin(), size.end()),
            static_cast<Vertex>(std::count(size.begin(), size.end(), 1))};
}

}  // namespace mincut
