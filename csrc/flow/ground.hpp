// What all threads of the flows share. Each touches only the entries of its own vertices.
#pragma once

#include "flow/network.hpp"
#include "flow/selection.hpp"

namespace mincut {

template <class Room>
struct Ground {
    struct Target {
        Weight lead;    // of its open edges over those to the source
        bool lightest;  // its degree is the first bound
        bool active;    // it is in the subproblem at hand, and not yet in its source
        bool on_border;
    };

    Kernel& kernel;
    const Weight first_bound;
    const Layout& layout;
    Network<Room> network;
    const Ranking ranking;
    Array<Target> targets;
    Array<Vertex> node_of;  // once a vertex has joined a source
    Array<Vertex> scratch;  // for StrongComponents

    Ground(Context& context, Kernel& kernel, const Layout& layout, EdgeSelection selection)
        : kernel(kernel),
          first_bound(kernel.bound()),
          layout(layout),
          network(context, kernel.graph(), layout, first_bound + 1),
          ranking(context, kernel, layout, selection),
          node_of(Array<Vertex>::zeros(kernel.graph().n())),
          scratch(Array<Vertex>::zeros(node_of.size())) {
        targets = tabulate<Target>(context, node_of.size(), [&](Vertex v) {
            const Weight degree = kernel.degree(layout.vertex_at(v));
            return Target{degree, degree == first_bound, true, false};
        });
    }
};

}  // namespace mincut
