// The parallel vocabulary. Everything rests on run_team, the only place that starts threads, and
// no worker ever waits at a barrier: a team may be granted fewer threads than it has workers.
// An exception in a worker is thrown again, on the calling thread, once all have returned.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <vector>

#include "support/array.hpp"
#include "support/context.hpp"
#include "support/failure.hpp"

namespace mincut {

void run_team(Context& context, int workers, void (*work)(void* state, int worker), void* state);

// Calls work(w) for each w in [0, workers), side by side.
template <class Work>
void run_team(Context& context, int workers, Work work) {
    if (workers <= 1) return work(0);
    run_team(context, workers, [](void* state, int w) { (*static_cast<Work*>(state))(w); }, &work);
}

// How many workers `items` items keep busy.
inline int team_size(const Context& context, std::size_t items) {
    return static_cast<int>(std::clamp<std::size_t>(items / context.grain, 1, context.threads));
}

// Calls body(task, worker) for each task in [0, tasks), handing them out in order to idle
// workers. `worker` is below context.threads. Of several exceptions, throws the earliest task's.
template <bool are_long = false, class Body>
void parallel_tasks(Context& context, std::size_t tasks, Body body) {
    std::atomic<std::size_t> next{0}, busy{0};
    const int workers = static_cast<int>(std::min<std::size_t>(tasks, context.threads));
    EarliestFailure failure;
    run_team(context, workers, [&](int worker) {
        ++busy;
        for (std::size_t task; !failure.any() && (task = next.fetch_add(1)) < tasks;) {
            try {
                if (task > 0) context.check(static_cast<double>(task) / tasks);
                body(task, worker);
            } catch (...) {
                failure.note(task);
            }
        }
        // Only worker 0 can poll for an interrupt. Its naps are short beside a long task.
        for (--busy; are_long && worker == 0 && busy > 0; context.check())
            std::this_thread::sleep_for(std::chrono::microseconds(50));
    });
    failure.rethrow();
}

// Calls body(task, context) for tasks that may take seconds. A lone task has all threads, and any
// other has one.
template <class Body>
void parallel_long_tasks(Context& context, std::size_t tasks, Body body) {
    if (tasks == 1) return body(0, context);
    parallel_tasks<true>(context, tasks, [&](std::size_t task, int) {
        Context single(&context);
        body(task, single);
    });
}

inline std::size_t chunk_count(const Context& context, std::size_t items) {
    return (items + context.grain - 1) / context.grain;
}

void parallel_chunks(Context& context, std::size_t items,
                     void (*body)(void* state, std::size_t begin, std::size_t end, int worker),
                     void* state);

// Calls body(begin, end, worker) on chunks that cover [0, items), in no particular order. Chunk c
// begins at c * grain.
template <class Body>
void parallel_chunks(Context& context, std::size_t items, Body body) {
    const auto call = [](void* state, std::size_t begin, std::size_t end, int worker) {
        (*static_cast<Body*>(state))(begin, end, worker);
    };
    parallel_chunks(context, items, call, &body);
}

template <class Body>
void parallel_for(Context& context, std::size_t items, Body body) {
    parallel_chunks(context, items, [&](std::size_t begin, std::size_t end, int) {
        for (std::size_t i = begin; i < end; ++i) body(i);
    });
}

// The array of value(0), ..., value(items - 1).
template <class T, class Value>
Array<T> tabulate(Context& context, std::size_t items, Value value) {
    Array<T> result(items);
    parallel_for(context, items, [&](std::size_t i) { result[i] = value(i); });
    return result;
}

// The array of values[places[0]], values[places[1]], ...
template <class T>
Array<T> gather(Context& context, const Array<T>& values, const Array<Vertex>& places) {
    return tabulate<T>(context, places.size(), [&](std::size_t i) { return values[places[i]]; });
}

// The same, written over `places`.
template <class Values>
void gather_in_place(Context& context, const Values& values, Array<Vertex>& places) {
    parallel_for(context, places.size(), [&](std::size_t i) { places[i] = values[places[i]]; });
}

template <class T>
Array<T> filled(Context& context, std::size_t items, T value) {
    Array<T> result(items);
    parallel_chunks(context, items, [&](std::size_t begin, std::size_t end, int) {
        std::fill(result.data() + begin, result.data() + end, value);
    });
    return result;
}

// Folds value(0), ..., value(items - 1) with an associative `combine`, in index order.
template <class T, class Value, class Combine>
T parallel_reduce(Context& context, std::size_t items, T identity, Value value, Combine combine) {
    Array<T> partial(chunk_count(context, items));
    parallel_chunks(context, items, [&](std::size_t begin, std::size_t end, int) {
        T result = identity;
        for (std::size_t i = begin; i < end; ++i) result = combine(result, value(i));
        partial[begin / context.grain] = result;
    });
    for (const T& result : partial) identity = combine(identity, result);
    return identity;
}

template <class T, class Value>
T parallel_sum(Context& context, std::size_t items, Value value) {
    return parallel_reduce(context, items, T{}, value, [](T a, T b) -> T { return a + b; });
}

// The least of `most` and all value(i).
template <class T, class Value>
T parallel_min(Context& context, std::size_t items, T most, Value value) {
    return parallel_reduce(context, items, most, value, [](T a, T b) { return std::min(a, b); });
}

// The sum of size(i) before each chunk, and last the total.
template <class T, class Size>
Array<T> chunk_starts(Context& context, std::size_t items, Size size) {
    Array<T> start(chunk_count(context, items) + 1, 0);
    parallel_chunks(context, items, [&](std::size_t begin, std::size_t end, int) {
        T sum = 0;
        for (std::size_t i = begin; i < end; ++i) sum += size(i);
        start[begin / context.grain] = sum;
    });
    T total = 0;
    for (T& sum : start) total += std::exchange(sum, total);
    return start;
}

// Calls place(i, size(0) + ... + size(i - 1)) for each i, after prepare(total). Returns the total.
// size(i) is called twice, the second time just before place(i, ...).
template <class T, class Size, class Prepare, class Place>
T parallel_scan(Context& context, std::size_t items, Size size, Prepare prepare, Place place) {
    const Array<T> start = chunk_starts<T>(context, items, size);
    const T total = start.back();
    prepare(total);
    parallel_chunks(context, items, [&](std::size_t begin, std::size_t end, int) {
        T sum = start[begin / context.grain];
        for (std::size_t i = begin; i < end; ++i) {
            const T step = size(i);
            place(i, sum);
            sum += step;
        }
    });
    return total;
}

// The items + 1 running sums of size(i), from 0 to the total.
template <class T, class Size>
Array<T> prefix_sums(Context& context, std::size_t items, Size size) {
    Array<T> sums(items + 1);
    parallel_scan<T>(
        context, items, size, [&](T total) { sums[items] = total; },
        [&](std::size_t i, T sum) { sums[i] = sum; });
    return sums;
}

// A kilobyte of stack: it stays in the first-level cache, with what keep() has read for it.
inline constexpr std::size_t kept_batch = 256;

// Calls visit(span) for the i in [begin, end) with keep(i), in order, at most kept_batch at a time.
// It does not branch on keep(i), which is seldom predictable.
template <class Keep, class Visit>
void for_each_kept_batch(std::size_t begin, std::size_t end, Keep keep, Visit visit) {
    for (Vertex batch[kept_batch]; begin < end; begin += kept_batch) {
        Vertex count = 0;
        for (std::size_t i = begin, stop = std::min(end, begin + kept_batch); i < stop; ++i) {
            batch[count] = static_cast<Vertex>(i);
            count += static_cast<bool>(keep(i));
        }
        visit(Span<Vertex>{batch, batch + count});
    }
}

// Calls visit(i) for those i, in order. keep() is evaluated up to a batch ahead.
template <class Keep, class Visit>
void for_each_kept(std::size_t begin, std::size_t end, Keep keep, Visit visit) {
    for_each_kept_batch(begin, end, keep, [&](Span<Vertex> batch) {
        for (Vertex i : batch) visit(i);
    });
}

// The i in [0, items) with keep(i), ascending.
template <class Keep>
Array<Vertex> parallel_filter(Context& context, std::size_t items, Keep keep) {
    const auto start =
        chunk_starts<Vertex>(context, items, [&](std::size_t i) -> bool { return keep(i); });
    Array<Vertex> kept(start.back());
    if (kept.empty()) return kept;
    parallel_chunks(context, items, [&](std::size_t begin, std::size_t end, int) {
        Vertex* next = kept.data() + start[begin / context.grain];
        for_each_kept(begin, end, keep, [&](Vertex i) { *next++ = i; });
    });
    return kept;
}

// The items at the places i with keep(i), in order.
template <class Items, class Keep>
Array<Vertex> those_of(Context& context, const Items& items, Keep keep) {
    Array<Vertex> kept = parallel_filter(context, items.size(), keep);
    gather_in_place(context, items, kept);
    return kept;
}

// The arrays one after another.
template <class T>
Array<T> joined(Context& context, const std::vector<Array<T>>& parts) {
    Array<std::size_t> start(parts.size() + 1, 0);
    for (std::size_t i = 0; i < parts.size(); ++i) start[i + 1] = start[i] + parts[i].size();
    Array<T> whole(start.back());
    parallel_tasks(context, whole.empty() ? 0 : parts.size(), [&](std::size_t i, int) {
        std::copy(parts[i].begin(), parts[i].end(), whole.data() + start[i]);
    });
    return whole;
}

// One value for each worker, or `each` of them, on cache lines of their own.
template <class T>
class PerWorker {
public:
    explicit PerWorker(const Context& context, int each = 1) : slots_(context.threads * each) {}
    T& operator[](int worker) { return slots_[worker].value; }
    int size() const { return static_cast<int>(slots_.size()); }

private:
    // Two lines of 64 bytes, which processors fetch as a pair.
    struct alignas(128) Slot {
        T value{};
    };
    std::vector<Slot> slots_;
};

// Relaxed atomic access to the plain elements of an Array.
template <class T>
T load(const T& place) {
    return __atomic_load_n(&place, __ATOMIC_RELAXED);
}
template <class T>
void store(T& place, std::common_type_t<T> value) {
    __atomic_store_n(&place, value, __ATOMIC_RELAXED);
}
template <class T>
T fetch_add(T& place, std::common_type_t<T> amount) {
    return __atomic_fetch_add(&place, amount, __ATOMIC_RELAXED);
}
template <class T>
T exchange(T& place, std::common_type_t<T> value) {
    return __atomic_exchange_n(&place, value, __ATOMIC_RELAXED);
}
template <class T>
bool compare_and_swap(T& place, std::common_type_t<T> expected, std::common_type_t<T> value) {
    return __atomic_compare_exchange_n(&place, &expected, value, false, __ATOMIC_RELAXED,
                                       __ATOMIC_RELAXED);
}
// Adds 1 to a count that stops at 2.
inline void count_up_to_two(std::uint8_t& count) {
    if (load(count) < 2 && !compare_and_swap(count, 0, 1)) store(count, 2);
}
template <class T>
void lower_to(T& place, std::common_type_t<T> value) {
    for (T old = load(place); value < old && !compare_and_swap(place, old, value);)
        old = load(place);
}

}  // namespace mincut
