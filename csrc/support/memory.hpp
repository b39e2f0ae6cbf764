// Raw memory for arrays. On Linux a large block is a mapping of its own, on huge pages where the
// system allows: it faults in quickly, grows without a copy and is given back when freed.
// Blocks of 32 KiB to 32 MiB come from pool.hpp while that has room. Of its pages, 4 MiB are kept
// for good, and up to 128 MiB until no block uses any, or a block does not fit.
// Each function throws std::bad_alloc on failure. `bytes` is always the size last asked for.
// Linux itself ignores RLIMIT_RSS. If its soft limit is below its hard one, these functions keep
// it: they fail rather than take the resident size of the whole process past it.
#pragma once

#include <cstddef>

namespace mincut::memory {

void* allocate(std::size_t bytes, bool zeroed);
void* reallocate(void* block, std::size_t bytes, std::size_t new_bytes);
void release(void* block, std::size_t bytes) noexcept;

// The next mappings take their pages from reserve.hpp, until it is used up or closed.
bool open_reserve(std::size_t bytes) noexcept;  // false elsewhere than Linux, and under any limit
void fill_reserve() noexcept;                   // for a thread that has nothing else to do
void close_reserve() noexcept;

}  // namespace mincut::memory
