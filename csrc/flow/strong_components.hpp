// Strong components of a residual graph, by Tarjan's algorithm. Cost: the arcs that it reaches.
#pragma once

#include "support/array.hpp"
#include "support/context.hpp"

namespace mincut {

class StrongComponents {
public:
    // `scratch` has a 0 for each vertex, and has it again after each call.
    explicit StrongComponents(Vertex* scratch) : rank_(scratch) {}

    // Splits the vertices that can send to `start` into components, appends them to `members` and
    // the end of each to `ends`. Nothing can send to a component from a later one.
    template <class Preflow>
    void find(Context& context, const Preflow& flow, Vertex start, Array<Vertex>& members,
              Array<Vertex>& ends) {
        const Offset known = members.size();
        const auto enter = [&](Vertex v) {
            context.check_step(unplaced_.size() + members.size());
            unplaced_.push_back(v);
            rank_[v] = static_cast<Vertex>(unplaced_.size());
            return Frame{flow.first_arc(v), v, rank_[v]};
        };
        for (Frame top = enter(start);;) {
            if (top.arc < flow.first_arc(top.vertex + 1)) {
                const Vertex v = flow.sender(top.arc++);
                if (v == no_vertex) continue;
                if (rank_[v] == 0)
                    path_.push_back(top), top = enter(v);
                else
                    top.low = std::min(top.low, rank_[v]);
                continue;
            }
            const Vertex low = top.low;
            if (low == rank_[top.vertex]) {
                while (unplaced_.size() >= low) {
                    members.push_back(unplaced_.pop_back());
                    rank_[members.back()] = no_vertex;
                }
                ends.push_back(static_cast<Vertex>(members.size()));
            }
            if (path_.empty()) break;
            top = path_.pop_back();
            top.low = std::min(top.low, low);
        }
        for (Offset i = known; i < members.size(); ++i) rank_[members[i]] = 0;
    }

private:
    struct Frame {
        Offset arc;
        Vertex vertex, low;
    };
    Vertex* const rank_;  // 0 before a vertex is met, then its place in unplaced_, from 1
    Array<Vertex> unplaced_;
    Array<Frame> path_;
};

}  // namespace mincut
