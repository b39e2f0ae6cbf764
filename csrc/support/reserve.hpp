// Pages that a spare thread has the system clear, ahead of the large arrays that will take them.
//
// Clearing is a tenth of the cost of reading a graph, and the only part of it that can begin before
// anything is known of the graph. Any thread may call any method. Sizes are in whole pages.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <mutex>

namespace mincut::memory {

class [[gnu::visibility("default")]] Reserve {
public:
    // Takes over a fresh mapping.
    void open(void* mapping, std::size_t bytes) {
        close();
        const std::lock_guard lock(mutex_);
        start_ = static_cast<char*>(mapping), size_ = bytes, wanted_ = false;
    }

    // Returns when all pages are there, or someone wants them.
    void fill() {
        const std::lock_guard lock(mutex_);
        // A call of madvise would hold up every other thread's mmap and dlopen. A fault does not.
        for (std::size_t at = 0; at < size_ && !wanted_; at += 4096)
            static_cast<volatile char*>(start_)[at] = 0;
    }

    // A mapping of zeros that starts with as much of the reserve as it can hold, or null.
    void* take(std::size_t bytes) {
        const auto lock = stop_filling();
        const std::size_t part = lock ? std::min(bytes, size_.load()) : 0;
        void* const block = part ? mremap(start_, part, bytes, MREMAP_MAYMOVE) : MAP_FAILED;
        if (block == MAP_FAILED) return nullptr;
        start_ += part, size_ -= part;
        return block;
    }

    void close() {
        if (const auto lock = stop_filling(); lock && size_) munmap(start_, size_.exchange(0));
    }

private:
    // An empty reserve is never locked, so a program that has none can fork at any time.
    std::unique_lock<std::mutex> stop_filling() {
        if (size_ == 0) return {};
        wanted_ = true;
        return std::unique_lock(mutex_);
    }

    std::mutex mutex_;
    std::atomic<bool> wanted_{false};
    char* start_ = nullptr;
    std::atomic<std::size_t> size_{0};
};

}  // namespace mincut::memory
