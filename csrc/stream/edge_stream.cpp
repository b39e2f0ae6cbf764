#include "stream/edge_stream.hpp"

namespace mincut {
namespace {

[[noreturn]] void refuse_change() { throw InputError("the file changed while it was being read"); }

Vertex count_loops(const Array<Vertex>& ends) {
    Vertex loops = 0;
    for (std::size_t i = 0; i < ends.size() / 2; ++i) loops += ends[2 * i] == ends[2 * i + 1];
    return loops;
}

}  // namespace

// Ids below the limit are small. Their bit set takes a sixteenth of the budget at most.
EdgeStream::EdgeStream(Context& context, std::size_t budget_bytes, SpoolOptions spool)
    : context_(context),
      budget_bytes_(budget_bytes),
      id_limit_(std::clamp<std::uint64_t>(budget_bytes / 2, 64, std::uint64_t{1} << 31)),
      ids_(id_limit_),
      spool_(std::move(spool)),
      workers_(context) {}

// Copies the ends, and returns whether all are small ids.
bool EdgeStream::narrow(const EdgeBlock& block, Array<Vertex>& ends) const {
    const std::size_t count = block.ends.size();
    ends.resize(count);
    const std::uint64_t *const from = block.ends.data(), last = id_limit_ - 1;
    Vertex* const to = ends.data();
    std::uint64_t high = 0;
    for (std::size_t i = 0; i < count; ++i)
        to[i] = static_cast<Vertex>(from[i]), high |= from[i] | (last - from[i]);
    return block.texts.empty() && !(high >> 63);
}

void EdgeStream::encode(const EdgeBlock& block, bool small, Coded& coded) {
    coded.handles = !small;
    if (small) return;
    if (!table_) refuse_change();
    const std::string_view* const texts = block.texts.empty() ? nullptr : block.texts.data();
    coded.edges.ends = table_->add(block.ends.data(), texts, block.ends.size());
}

void EdgeStream::take(const EdgeBlock& block, int worker) {
    Coded& coded = workers_[worker];
    const bool small = narrow(block, coded.edges.ends);
    if (is_numbered_) {
        encode(block, small, coded);
        return deliver(coded, block.weights, worker);
    }

    sample.add(block);
    const Bounds ids = small ? bounds_of<Vertex>(coded.edges.ends) : bounds_of<Offset>(block.ends);
    std::uint64_t bytes = 0;
    for (const std::string_view text : block.texts) bytes += text.size();
    {
        const std::lock_guard lock(mutex_);
        add_to_counts(block, ids);
        text_bytes += bytes, has_table |= !small;
        if (small) greatest_small_id_ = std::max(greatest_small_id_, ids.second);
    }
    if (out_of_memory_) return;

    encode(block, small, coded);
    const Array<Vertex>& ends = coded.edges.ends;
    if (coded.handles) {
        const std::size_t names = *std::max_element(ends.begin(), ends.end());
        // At the peak, the text of a name is held three times.
        if (names * (bytes_per_name + 3 * bytes / ends.size()) > budget_bytes_)
            out_of_memory_ = true;
    } else {
        ids_.add_all(ends.data(), ends.size());
    }

    StreamStatistics found;
    found.cut_short = block.weights.cut_short;
    found.loops = count_loops(ends);
    for (std::size_t i = 0; i < block.weights.digits.size(); ++i)
        if (ends[2 * i] != ends[2 * i + 1])
            found.zero_weights += block.weights.digits[i] == 0,
                found.add_to_range(block.weights, i);
    if (spooling)
        spool_.write(coded.record, 0,
                     std::tie(coded.handles, ends, block.weights.digits, block.weights.exponents));
    else
        rereads_ = true;
    const std::lock_guard lock(mutex_);
    statistics.add(found);
}

void EdgeStream::add_names(const Names& names) {
    parallel_chunks(context_, names.size(), [&](Vertex begin, Vertex end, int worker) {
        // Small ids go in a block of their own, or they would not enter the bit set.
        EdgeBlock small, other;
        Names::Digits unused;
        for (Vertex v = begin; v < end; ++v) {
            const std::string_view text = names.is_text() ? names.text(v, unused) : "";
            const auto id = names.is_text() ? plain_integer(text) : names.id(v);
            EdgeBlock& block = id && *id < id_limit_ ? small : other;
            block.ends.push_back(id.value_or(0)), block.ends.push_back(id.value_or(0));
            if (&block == &other) other.texts.insert(other.texts.end(), 2, id ? "" : text);
        }
        for (const EdgeBlock* block : {&small, &other})
            if (block->size() > 0) take(*block, worker);
    });
}

Loaded EdgeStream::number(const EdgeRules& rules) {
    Loaded loaded;
    const std::uint64_t small = ids_.count(context_, greatest_small_id_);
    if (small > max_vertices) refuse_vertex_count();
    if (has_table) {
        if (!rules.n) {
            const auto ids = ids_.members<std::uint64_t>(context_);
            place_of_rank_ = Array<Vertex>(small);
            parallel_chunks(context_, small, [&](std::size_t begin, std::size_t end, int) {
                const Array<Vertex> handles = table_->add(&ids[begin], nullptr, end - begin);
                std::copy(handles.begin(), handles.end(), &place_of_rank_[begin]);
            });
        }
        NameTable::Sorted sorted = table_->sorted(context_);
        place_of_handle_ = std::move(sorted.place);
        gather_in_place(context_, place_of_handle_, place_of_rank_);
        if (rules.n)
            for (Vertex& place : place_of_handle_) place = sorted.names.id(place) - rules.base;
        loaded.names = std::move(sorted.names);
        loaded.integer_names = sorted.integers;
    }
    if (!rereads_) table_.reset();

    consecutive_ = rules.n || (!has_table && (small == 0 || small == greatest_id - least_id + 1));
    if (consecutive_) {
        base_ = rules.n || small == 0 ? rules.base : static_cast<Vertex>(least_id);
        loaded.names = Names::range(rules.n ? rules.n : static_cast<Vertex>(small), base_);
        ids_ = {};
    } else if (!has_table) {
        loaded.names = Names::of_ids(ids_.members<std::uint64_t>(context_));
    }
    if (rules.bipartite) loaded.names = name_two_sides(context_, loaded.names);
    n_ = loaded.names.size(), is_numbered_ = true;
    return loaded;
}

void EdgeStream::deliver(Coded& coded, const ParsedWeights& weights, int worker) {
    Edges& edges = coded.edges;
    const auto rename = [&](std::uint64_t limit, auto vertex_of) {
        if (bounds_of<Vertex>(edges.ends).second >= limit) refuse_change();
        for (Vertex& end : edges.ends) end = vertex_of(end);
    };
    const auto rank = [&](Vertex id) {
        return ids_.has(id) ? ids_.rank(id) : (refuse_change(), 0);
    };
    if (coded.handles) {
        rename(place_of_handle_.size(), [&](Vertex handle) { return place_of_handle_[handle]; });
    } else if (consecutive_) {
        if (const Vertex base = base_)
            for (Vertex& end : edges.ends) end -= base;
        rename(n_, [](Vertex v) { return v; });
    } else if (has_table) {
        rename(64 * ids_.word_count(), [&](Vertex id) { return place_of_rank_[rank(id)]; });
    } else {
        rename(64 * ids_.word_count(), rank);
    }

    const bool weighted = !weights.digits.empty();
    const std::size_t count = edges.size();
    edges.resize(count, weighted);
    if (weighted || count_loops(edges.ends) > 0) {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < count; ++i) {
            if (edges.ends[2 * i] == edges.ends[2 * i + 1]) continue;
            if (weighted && !(edges.weights[i] = coded.statistics.scale(weights, i, decimals)))
                continue;
            edges.move(i, kept++);
        }
        edges.truncate(kept);
    }
    if (!weighted) coded.statistics.total += edges.size();
    if (consumer && edges.size() > 0) consumer->take(edges, worker);
}

StreamStatistics EdgeStream::replay() {
    parallel_tasks(context_, spool_.size(), [&](std::size_t index, int worker) {
        Coded& coded = workers_[worker];
        spool_.read(coded.record, 0, index,
                    std::tie(coded.handles, coded.edges.ends, coded.weights.digits,
                             coded.weights.exponents));
        deliver(coded, coded.weights, worker);
    });
    StreamStatistics found;
    for (int worker = 0; worker < workers_.size(); ++worker)
        found.add(std::exchange(workers_[worker].statistics, {}));
    return found;
}

}  // namespace mincut
