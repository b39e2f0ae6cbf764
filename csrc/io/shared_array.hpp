// An array of unknown length that threads fill side by side, each its own stretch.
#pragma once

#include <mutex>
#include <shared_mutex>

#include "support/array.hpp"

namespace mincut {

template <class T>
class SharedArray {
public:
    // With `sparse`, what nobody writes is 0.
    explicit SharedArray(bool sparse = false) : sparse_(sparse) {}

    // Before any write. Memory that is never written costs nothing.
    void expect(std::size_t size) { values_ = Array<T>(size); }

    // Sets the elements from `first` on to value(0), ..., value(count - 1).
    template <class Value>
    void fill(std::size_t first, std::size_t count, Value value) {
        if (count == 0) return;
        std::shared_lock writing(mutex_);
        if (first + count > values_.size()) {
            writing.unlock();
            grow(first + count);
            writing.lock();
        }
        T* const to = values_.data() + first;
        for (std::size_t i = 0; i < count; ++i) to[i] = static_cast<T>(value(i));
    }
    template <class From>
    void write(std::size_t first, const Array<From>& values) {
        fill(first, values.size(), [from = values.data()](std::size_t i) { return from[i]; });
    }

    // The first `size` elements, or as many as there are.
    Array<T> take(std::size_t size) {
        values_.resize(std::min(size, values_.size()));
        values_.shrink_to_fit();
        return std::move(values_);
    }

private:
    void grow(std::size_t size) {
        const std::unique_lock moving(mutex_);
        const std::size_t old = values_.size();
        if (size <= old) return;
        values_.resize(std::max(size, old + old / 2));
        if (sparse_) std::fill(values_.begin() + old, values_.end(), T{});
    }

    const bool sparse_;
    std::shared_mutex mutex_;
    Array<T> values_;
};

}  // namespace mincut
