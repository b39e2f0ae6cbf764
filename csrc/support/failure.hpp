// Of the exceptions from numbered pieces of work, keeps that of the earliest piece. So the fault
// that is reported does not depend on which thread was quickest.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>

namespace mincut {

class EarliestFailure {
public:
    bool any() const { return piece_ != none; }
    bool before(std::uint64_t piece) const { return piece_ < piece; }

    // Call it within a catch block, from any thread.
    void note(std::uint64_t piece) {
        const std::lock_guard lock(mutex_);
        if (piece < piece_) piece_ = piece, exception_ = std::current_exception();
    }
    // Once the threads have returned.
    void rethrow() const {
        if (exception_) std::rethrow_exception(exception_);
    }

private:
    static constexpr std::uint64_t none = ~std::uint64_t{0};

    std::atomic<std::uint64_t> piece_{none};
    std::mutex mutex_;
    std::exception_ptr exception_;
};

}  // namespace mincut
