// A range of huge pages that arrays of medium size share, and use again.
//
// The system clears each page that it hands out, while the threads that want it wait. A run on a
// graph of some million edges makes dozens of short-lived arrays, and would spend a tenth of its
// time on that. For AddressSanitizer, every byte outside a live block is poisoned.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <map>
#include <mutex>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>  // its macros do nothing in an ordinary build
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) (void(start), void(bytes))
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) (void(start), void(bytes))
#endif

namespace mincut::memory {

inline constexpr std::size_t huge_page = 2 << 20;
inline std::size_t mapped_size(std::size_t bytes) { return (bytes + huge_page - 1) & -huge_page; }

// Poisoned; or null, at a failure.
inline char* map_huge_pages(std::size_t bytes) {
    void* const pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (pages == MAP_FAILED) return nullptr;
    madvise(pages, bytes, MADV_HUGEPAGE);
    ASAN_POISON_MEMORY_REGION(pages, bytes);
    return static_cast<char*>(pages);
}

// A block takes the first gap that fits. Any thread may call it.
class Pool {
public:
    // malloc reuses smaller blocks well, and a few larger ones would fill the pool.
    static bool serves(std::size_t bytes) { return bytes >= 32 << 10 && bytes < size / 4; }
    bool owns(const void* block) const { return base_ && offset(block) < size; }

    // Null if no gap is large enough.
    void* take(std::size_t bytes, bool zeroed) {
        std::unique_lock lock(mutex);
        if (!base_ && !(base_ = map_huge_pages(size))) return nullptr;
        std::size_t first = 0;
        for (auto next = blocks_.begin(); first + bytes >= next->first; first = next++->second)
            if (next->first == size) return nullptr;
        const bool is_clean = first >= clean_;
        occupy(first, bytes);
        lock.unlock();
        return zeroed && !is_clean ? std::memset(base_ + first, 0, bytes) : base_ + first;
    }
    // Succeeds if the next block leaves enough space.
    bool resize(void* block, std::size_t bytes, std::size_t new_bytes) {
        const std::lock_guard lock(mutex);
        if (offset(block) + new_bytes >= blocks_.upper_bound(offset(block))->first) return false;
        ASAN_POISON_MEMORY_REGION(block, bytes);
        occupy(offset(block), new_bytes);
        return true;
    }
    // Returns whether that was the last block, or the last large one.
    bool give_back(void* block, std::size_t bytes) {
        ASAN_POISON_MEMORY_REGION(block, bytes);
        const std::lock_guard lock(mutex);
        blocks_.erase(offset(block));
        const auto is_large = [](auto other) { return other.second - other.first > large; };
        return blocks_.size() == 1 ||
               (bytes >= large && std::none_of(blocks_.begin(), blocks_.end(), is_large));
    }
    // Returns the free pages to the system. The first two stay, for the next small graph.
    void trim() {
        const std::lock_guard lock(mutex);
        std::size_t first = 2 * huge_page;
        for (const auto& [begin, end] : blocks_) {
            const std::size_t last = std::min(begin & -huge_page, mapped_size(clean_));
            const bool freed = first < last && !madvise(base_ + first, last - first, MADV_DONTNEED);
            if (freed && begin == size) clean_ = first;
            first = std::max(first, mapped_size(end));
        }
    }

    std::mutex mutex;

private:
    // A result that has no `large` array is too small to be worth holding all those pages for.
    static constexpr std::size_t size = 128 << 20, large = huge_page / 4;

    std::size_t offset(const void* block) const {
        return reinterpret_cast<std::size_t>(block) - reinterpret_cast<std::size_t>(base_.load());
    }
    // Blocks share no pair of cache lines, and at least one byte after each stays poisoned.
    void occupy(std::size_t first, std::size_t bytes) {
        constexpr std::size_t two_lines = 128;
        blocks_[first] = first + (bytes / two_lines + 1) * two_lines;
        clean_ = std::max(clean_, blocks_[first]);
        ASAN_UNPOISON_MEMORY_REGION(base_ + first, bytes);
    }

    std::atomic<char*> base_{nullptr};
    std::map<std::size_t, std::size_t> blocks_{{size, size}};  // offsets of the begin and the end
    std::size_t clean_ = 0;                                    // from here on, all bytes are 0
};

}  // namespace mincut::memory
