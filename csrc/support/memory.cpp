#include "support/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

namespace mincut::memory {
namespace {

void* checked(void* block) {
    if (!block || block == MAP_FAILED) throw std::bad_alloc();
    return block;
}

// Sanitizers see the bounds of heap blocks only.
#if defined(__linux__) && !defined(MINCUT_SANITIZE)
constexpr std::size_t huge_page = std::size_t{2} << 20;

bool is_mapped(std::size_t bytes) { return bytes >= huge_page / 4; }
std::size_t whole_pages(std::size_t bytes) { return (bytes + huge_page - 1) & ~(huge_page - 1); }

void* map(std::size_t bytes) {
    const int flags = MAP_PRIVATE | MAP_ANONYMOUS;
    void* block = checked(mmap(nullptr, whole_pages(bytes), PROT_READ | PROT_WRITE, flags, -1, 0));
    madvise(block, whole_pages(bytes), MADV_HUGEPAGE);
    return block;
}
void* remap(void* block, std::size_t bytes, std::size_t new_bytes) {
    return checked(mremap(block, whole_pages(bytes), whole_pages(new_bytes), MREMAP_MAYMOVE));
}
void unmap(void* block, std::size_t bytes) { munmap(block, whole_pages(bytes)); }
#else
bool is_mapped(std::size_t) { return false; }
void* map(std::size_t) { return nullptr; }
void* remap(void*, std::size_t, std::size_t) { return nullptr; }
void unmap(void*, std::size_t) {}
#endif

}  // namespace

void* allocate(std::size_t bytes, bool zeroed) {
    if (bytes == 0) return nullptr;
    if (is_mapped(bytes)) return map(bytes);
    return checked(zeroed ? std::calloc(bytes, 1) : std::malloc(bytes));
}

void* reallocate(void* block, std::size_t bytes, std::size_t new_bytes) {
    if (is_mapped(bytes) && is_mapped(new_bytes)) return remap(block, bytes, new_bytes);
    void* moved = allocate(new_bytes, false);
    if (moved && block) std::memcpy(moved, block, std::min(bytes, new_bytes));
    release(block, bytes);
    return moved;
}

void release(void* block, std::size_t bytes) noexcept {
    if (is_mapped(bytes)) return unmap(block, bytes);
    std::free(block);
}

}  // namespace mincut::memory
