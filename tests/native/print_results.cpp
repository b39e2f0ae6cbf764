// Reads, solves and writes seeded graphs in several formats, and prints each cactus or error, so
// that two processors can be compared (arm.mk). It fails if the vector code or the threads matter.
//
// Compilers order the operands of an expression differently, so none draws two random numbers.
#include <cstdio>
#include <map>

#include "flow/solver.hpp"
#include "io/read/edge_list.hpp"
#include "io/read/metis.hpp"
#include "io/write/cactus_files.hpp"
#include "reduce/reductions.hpp"
#include "support/random.hpp"

using namespace mincut;
using std::to_string;

namespace {

using Adjacency = std::vector<std::map<Vertex, unsigned>>;

enum Format { metis, integers, decimals, floats, long_ids, names, quoted, formats };

// A ring of dense groups, with some chords: it has many minimum cuts, and work for each rule.
Adjacency ring_of_groups(Random& random, bool weighted) {
    const Vertex groups = 3 + random.below(200);
    const Vertex size = 1 + random.below(8), n = groups * size;
    Adjacency rows(n);
    const auto join = [&](Vertex u, Vertex v, unsigned weight) {
        if (u != v) rows[u][v] = rows[v][u] = weighted ? weight : 1;
    };
    for (Vertex u = 0; u < n; ++u) {
        join(u, (u + 1) % n, 500);
        for (Vertex v = u - u % size; v + 1 < u; ++v)
            if (random.below(4)) join(u, v, 1 + random.below(2000));
        if (random.below(40) == 0) join(u, random.below(n), 250);
    }
    return rows;
}

std::string name_of(Vertex v, Format format) {
    if (format == long_ids) return to_string(scramble(v) >> 1);
    if (format == names) return std::string(v % 17, 'x') + (v % 5 ? "v" : "é") + to_string(v);
    return format == quoted ? "\"a " + to_string(v) + '"' : to_string(v * 3);
}

std::string text_of(const Adjacency& rows, Format format, const char* line_end) {
    std::string text;
    for (Vertex u = 0; u < rows.size(); ++u) {
        for (const auto [v, weight] : rows[u]) {
            if (format == metis) text += to_string(v + 1) + ' ' + to_string(weight) + ' ';
            if (format == metis || v < u) continue;
            text += name_of(u, format) + ',' + name_of(v, format) + ',';
            if (format == floats)
                text += "0." + to_string(weight * 314159265358979ull);
            else
                text += to_string(weight) + (format == integers ? "" : ".25");
            text += line_end;
        }
        if (format == metis) text += line_end;
    }
    return text;
}

Loaded read(Context& context, const TextSource& text, const Adjacency& rows, Format format) {
    if (format == metis) {
        std::uint64_t arcs = 0;
        for (const auto& row : rows) arcs += row.size();
        const MetisHeader header{static_cast<Vertex>(rows.size()), arcs / 2, 0, -1, true};
        return read_metis(context, text, header, Duplicates::sum);
    }
    Dialect dialect;
    dialect.syntax.delimiter = ',', dialect.weight = 2, dialect.max_fields = 3;
    EdgeList edges;
    parse_edges(context, text, dialect, edges);
    return edges.build(context, {});
}

std::string solve(Context& context, const Loaded& loaded) {
    Solver solver(context, loaded.graph);
    do {
        for (const char* rule :
             {"viecut", "degree-one", "degree-two", "tight-pair", "heavy-edge", "imbalanced-vertex",
              "dense-core", "cycle-space", "shared-certificate", "heavy-neighborhood",
              "imbalanced-triangle", "core-flow"}) {
            if (solver.kernel().graph().n() < 2 || solver.kernel().bound() == 0) break;
            reduce(context, solver.kernel(), rule);
            solver.kernel().contract(context);
        }
        if (solver.kernel().bound() > 0) solver.find_cuts(context);
    } while (solver.restart_if_incomplete(context));
    const Cactus cactus = solver.cactus(context);

    std::string json;
    const auto append = [](void* to, const char* data, std::size_t size) {
        return static_cast<std::string*>(to)->append(data, size), true;
    };
    write_json(context, Sink(append, &json),
               {&cactus, &loaded.names, loaded.scale.decimals, nullptr});
    return json;
}

std::string outcome(const std::string& text, const Adjacency& rows, Format format, bool fast) try {
    Context context;
    context.threads = fast ? 3 : 1, context.grain = 64;
    TextSource source;
    source.prefix = text, source.block_size = 5000, source.vectorize = fast;
    const Loaded loaded = read(context, source, rows, format);
    // The cactus does not show every edge.
    std::uint64_t digest = 0;
    for (Vertex u = 0; u < loaded.graph.n(); ++u)
        loaded.graph.for_each_arc(
            u, [&](Vertex v, Weight weight) { digest = scramble(digest + v) + weight; });
    return to_string(digest) + '\n' + solve(context, loaded);
} catch (const InputError& error) {
    return to_string(error.line) + ": " + error.what() + '\n';
}

}  // namespace

int main() {
    for (int seed = 0; seed < 100 * formats; ++seed) {
        Random random(seed);
        const auto format = static_cast<Format>(seed % formats);
        const Adjacency rows = ring_of_groups(random, random.below(2));
        std::string text = text_of(rows, format, random.below(4) ? "\n" : "\r\n");
        if (random.below(3) == 0) {
            const std::size_t at = random.below(text.size());
            text[at] = static_cast<char>(random.next());
        }
        const std::string found = outcome(text, rows, format, true);
        std::printf("input %d\n%s", seed, found.c_str());
        if (found == outcome(text, rows, format, false)) continue;
        std::fprintf(stderr, "input %d: the vector code or the threads change the result\n", seed);
        return 1;
    }
}
