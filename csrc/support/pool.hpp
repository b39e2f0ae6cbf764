// A few huge pages that middling arrays share, and use again.
//
// The system clears each page that it hands out, while the threads that want it wait. A run on a
// graph of a million edges makes dozens of short-lived arrays, and would spend a tenth of its time
// on that.
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <cstdint>
#include <cstring>

namespace mincut::memory {

// 64 units, of which a block takes up to a quarter, in a row. Any thread may call it; none waits.
class [[gnu::visibility("default")]] Pool {
public:
    constexpr explicit Pool(std::size_t unit) : unit_(unit) {}

    bool serves(std::size_t bytes) const { return bytes <= 16 * unit_; }
    bool same_room(std::size_t bytes, std::size_t new_bytes) const {
        return units(bytes) == units(new_bytes);
    }

    // Returns null if there is no room.
    char* take(std::size_t bytes, bool zeroed) {
        char* const start = base();
        if (!start) return nullptr;
        for (Units taken = taken_;;) {
            Units firsts = ~taken;
            for (std::size_t i = 1; i < units(bytes); ++i) firsts &= ~taken >> i;
            if (!firsts) return nullptr;
            const int first = __builtin_ctzll(firsts);
            const Units mine = row(first, bytes);
            if (!taken_.compare_exchange_weak(taken, taken | mine)) continue;
            char* const block = start + first * unit_;
            if ((used_.fetch_or(mine) & mine) && zeroed) std::memset(block, 0, bytes);
            return block;
        }
    }
    // Returns whether that was the last block.
    bool give_back(char* block, std::size_t bytes) {
        return (taken_ &= ~row((block - base_) / unit_, bytes)) == 0;
    }

    // Returns the pages of the free units to the system.
    void trim() {
        Units taken = taken_, idle;
        do idle = used_ & ~taken;
        while (idle && !taken_.compare_exchange_weak(taken, taken | idle));
        for (Units rest = idle; rest; rest &= rest - 1)
            if (madvise(base_ + __builtin_ctzll(rest) * unit_, unit_, MADV_DONTNEED) == 0)
                used_ &= ~(rest & -rest);
        taken_ &= ~idle;
    }

private:
    using Units = std::uint64_t;

    std::size_t units(std::size_t bytes) const { return (bytes + unit_ - 1) / unit_; }
    Units row(std::size_t first, std::size_t bytes) const {
        return ((Units{1} << units(bytes)) - 1) << first;
    }

    char* base() {
        char* known = base_;
        if (known) return known;
        const std::size_t size = 64 * unit_;
        void* const made =
            mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (made == MAP_FAILED) return nullptr;
#ifdef MADV_HUGEPAGE
        madvise(made, size, MADV_HUGEPAGE);
#endif
        if (!base_.compare_exchange_strong(known, static_cast<char*>(made))) munmap(made, size);
        return base_;
    }

    const std::size_t unit_;
    std::atomic<char*> base_{nullptr};
    std::atomic<Units> taken_{0}, used_{0};
};

}  // namespace mincut::memory
