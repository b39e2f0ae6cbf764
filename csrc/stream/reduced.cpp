#include "stream/reduced.hpp"

#include "graph/components.hpp"
#include "graph/union_find.hpp"

namespace mincut {

Array<Vertex> keep_largest_component(Context& context, Partition& classes, Graph& edges,
                                     Vertex& components) {
    const Array<Vertex>& class_of = classes.class_of;
    UnionFind sets(context, classes.count);
    parallel_for(context, edges.n(), [&](Vertex u) {
        for (const Vertex v : edges.neighbors(u))
            if (v < u) sets.unite(class_of[u], class_of[v]);
    });
    const Partition parts = sets.classes(context);
    components = parts.count;
    if (components == 1) return {};

    Array<Vertex> vertices =
        largest_class(context, gather(context, parts.class_of, class_of), parts.count);
    classes = partition_by(context, vertices.size(), classes.count,
                           [&](Vertex i) { return class_of[vertices[i]]; });
    edges = induced_subgraph(context, edges, vertices);
    return vertices;
}

}  // namespace mincut
