#include "support/memory.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <new>

#ifdef __linux__
#include "support/pool.hpp"
#endif

namespace mincut::memory {
namespace {

void* checked(void* block) {
    if (!block || block == MAP_FAILED) throw std::bad_alloc();
    return block;
}

void* from_heap(std::size_t bytes, bool zeroed) {
    return bytes ? checked(zeroed ? std::calloc(bytes, 1) : std::malloc(bytes)) : nullptr;
}

void* move_to_new_block(void* block, std::size_t bytes, std::size_t new_bytes) {
    void* const moved = allocate(new_bytes, false);
    if (moved && block) std::memcpy(moved, block, std::min(bytes, new_bytes));
    release(block, bytes);
    return moved;
}

}  // namespace

#ifdef __linux__
namespace {

// ThreadSanitizer does not follow mremap, and would report races on addresses that are used again.
#ifdef __SANITIZE_THREAD__
constexpr bool can_remap = false;
#else
constexpr bool can_remap = true;
#endif

constexpr std::size_t page = 4096;
// Reading the resident size takes some microseconds, far less than filling this many bytes.
constexpr std::size_t bytes_per_check = 512 << 10;

// Never destroyed, since a thread may free an array while the process exits.
Pool& pool = *new Pool;
void unlock_pool() { pool.mutex.unlock(); }
[[maybe_unused]] const int at_fork =
    pthread_atfork([] { pool.mutex.lock(); }, unlock_pool, unlock_pool);

// Null if the pool cannot serve. It holds on to memory, so it is not used under any limit.
void* from_pool(std::size_t bytes, bool zeroed) {
    if (!Pool::serves(bytes)) return nullptr;
    for (const auto kind : {RLIMIT_RSS, RLIMIT_AS, RLIMIT_DATA})
        if (rlimit limit{}; getrlimit(kind, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY)
            return nullptr;
    return pool.take(bytes, zeroed);
}

// Of a block outside the pool. A smaller one comes from malloc.
bool is_mapping(std::size_t bytes) { return bytes >= huge_page; }

// 0 if there is none. A sanitizer's own memory would exceed any.
std::size_t resident_limit() {
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    if (rlimit limit{}; getrlimit(RLIMIT_RSS, &limit) == 0 && limit.rlim_cur < limit.rlim_max)
        return limit.rlim_cur;
#endif
    return 0;
}

std::size_t resident_bytes() {
    char text[128] = {};
    std::size_t pages = 0;
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0) return 0;
    if (read(file, text, sizeof text - 1) > 0) std::sscanf(text, "%*s %zu", &pages);
    close(file);
    return pages * getpagesize();
}

// Has get() grow a block from `bytes` to `new_bytes`, if the limit allows. Under a limit, the new
// pages are touched at once, so that the next check sees them.
template <class Get>
void* grow_within_limit(std::size_t bytes, std::size_t new_bytes, Get get) {
    thread_local std::size_t unchecked = 0;
    if ((unchecked += new_bytes) < bytes_per_check) return get();
    unchecked = 0;
    const std::size_t limit = resident_limit();
    if (!limit) return get();
    static std::mutex one_at_a_time;
    const std::lock_guard lock(one_at_a_time);
    const std::size_t more = (is_mapping(new_bytes) ? mapped_size(new_bytes) : new_bytes) - bytes;
    if (resident_bytes() + more > limit) throw std::bad_alloc();
    void* const block = get();
    for (std::size_t at = bytes; at < new_bytes; at += page)
        static_cast<volatile char*>(block)[at] = 0;
    return block;
}

// AddressSanitizer knows the bounds of heap blocks. It is told those of a mapping.
void* map(std::size_t bytes) {
    pool.trim();  // or its idle pages would add to the peak
    void* const block = checked(map_huge_pages(mapped_size(bytes)));
    ASAN_UNPOISON_MEMORY_REGION(block, bytes);
    return block;
}

void* remap(void* block, std::size_t bytes, std::size_t new_bytes) {
    ASAN_UNPOISON_MEMORY_REGION(block, mapped_size(bytes));
    block = checked(mremap(block, mapped_size(bytes), mapped_size(new_bytes), MREMAP_MAYMOVE));
    ASAN_POISON_MEMORY_REGION(static_cast<char*>(block) + new_bytes, -new_bytes % huge_page);
    return block;
}

}  // namespace

void* allocate(std::size_t bytes, bool zeroed) {
    if (void* const block = from_pool(bytes, zeroed)) return block;
    return grow_within_limit(
        0, bytes, [&] { return is_mapping(bytes) ? map(bytes) : from_heap(bytes, zeroed); });
}

void* reallocate(void* block, std::size_t bytes, std::size_t new_bytes) {
    const bool is_pooled = pool.owns(block);
    if (is_pooled && Pool::serves(new_bytes) && pool.resize(block, bytes, new_bytes)) return block;
    if (is_pooled || !is_mapping(bytes) || !is_mapping(new_bytes) || !can_remap)
        return move_to_new_block(block, bytes, new_bytes);
    if (new_bytes <= bytes) return remap(block, bytes, new_bytes);
    return grow_within_limit(bytes, new_bytes, [&] { return remap(block, bytes, new_bytes); });
}

void release(void* block, std::size_t bytes) noexcept {
    if (pool.owns(block)) {
        if (pool.give_back(block, bytes)) pool.trim();
    } else if (is_mapping(bytes)) {
        ASAN_UNPOISON_MEMORY_REGION(block, mapped_size(bytes));
        munmap(block, mapped_size(bytes));
    } else {
        std::free(block);
    }
}
#else
void* allocate(std::size_t bytes, bool zeroed) { return from_heap(bytes, zeroed); }
void* reallocate(void* block, std::size_t bytes, std::size_t new_bytes) {
    return move_to_new_block(block, bytes, new_bytes);
}
void release(void* block, std::size_t) noexcept { std::free(block); }
#endif

}  // namespace mincut::memory
