// A move-only vector of plain values. Unlike std::vector it leaves new elements unset, so that
// threads can fill it, and a huge one grows in place (see memory.hpp). The memory limit sees only
// these, so what has an entry for each vertex, edge or line belongs in one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>

#include "support/memory.hpp"

namespace mincut {

template <class T>
class Array {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Array() = default;
    explicit Array(std::size_t size) : Array(size, Zeroed{false}) {}
    Array(std::size_t size, T value) : Array(size) { std::fill_n(data_, size, value); }
    Array(Array&& other) noexcept { swap(other); }
    Array& operator=(Array&& other) noexcept {
        Array(std::move(other)).swap(*this);
        return *this;
    }
    ~Array() { memory::release(data_, capacity_ * sizeof(T)); }

    // All bits zero. The pages of a huge array cost nothing until they are touched.
    static Array zeros(std::size_t size) { return Array(size, Zeroed{true}); }
    static Array copy_of(const T* values, std::size_t size) {
        Array result(size);
        std::copy_n(values, size, result.data_);
        return result;
    }
    Array copy() const { return copy_of(data_, size_); }

    std::size_t size() const { return size_; }
    std::size_t capacity() const { return capacity_; }
    bool empty() const { return size_ == 0; }
    T* data() { return data_; }
    const T* data() const { return data_; }
    T* begin() { return data_; }
    const T* begin() const { return data_; }
    T* end() { return data_ + size_; }
    const T* end() const { return data_ + size_; }
    T& operator[](std::size_t i) { return data_[i]; }
    const T& operator[](std::size_t i) const { return data_[i]; }
    T& back() { return data_[size_ - 1]; }
    const T& back() const { return data_[size_ - 1]; }

    void reserve(std::size_t capacity) {
        if (capacity > capacity_) set_capacity(capacity);
    }
    void resize(std::size_t size) {
        if (size > capacity_) set_capacity(std::max(size, capacity_ + capacity_ / 2 + min_growth));
        size_ = size;
    }
    void shrink_to_fit() { set_capacity(size_); }
    void clear() { size_ = 0; }
    void push_back(T value) {
        resize(size_ + 1);
        back() = value;
    }
    T pop_back() { return data_[--size_]; }
    void append(const T* values, std::size_t count) {
        resize(size_ + count);
        std::copy_n(values, count, end() - count);
    }
    void swap(Array& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
    }

private:
    // Capacity grows by half, and by this much more, so that a new array moves only a few times.
    static constexpr std::size_t min_growth = 16;

    struct Zeroed {
        bool yes;
    };
    Array(std::size_t size, Zeroed zeroed)
        : data_(static_cast<T*>(memory::allocate(bytes(size), zeroed.yes))),
          size_(size),
          capacity_(size) {}

    static std::size_t bytes(std::size_t count) {
        if (count > (~std::size_t{0} >> 2) / sizeof(T)) throw std::bad_alloc();
        return count * sizeof(T);
    }
    void set_capacity(std::size_t capacity) {
        data_ = static_cast<T*>(memory::reallocate(data_, capacity_ * sizeof(T), bytes(capacity)));
        capacity_ = capacity;
    }

    T* data_ = nullptr;
    std::size_t size_ = 0, capacity_ = 0;
};

// A read-only view of consecutive elements.
template <class T>
struct Span {
    const T *first, *last;
    const T* begin() const { return first; }
    const T* end() const { return last; }
    std::size_t size() const { return last - first; }
    bool empty() const { return first == last; }
    const T& operator[](std::size_t i) const { return first[i]; }
};

}  // namespace mincut
