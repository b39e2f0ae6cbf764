#include "support/parallel.hpp"

#include <chrono>
#include <exception>
#include <system_error>
#include <thread>

namespace mincut {

bool has_openmp() {
#ifdef _OPENMP
    return true;
#else
    return false;
#endif
}

void run_team(Context& context, int workers, void (*work)(void*, int), void* state) {
    const auto start = std::chrono::steady_clock::now();
    std::exception_ptr failure;
    std::atomic<bool> failed{false};
    auto guarded = [&](int worker) noexcept {
        try {
            work(state, worker);
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    };
#ifdef _OPENMP
#pragma omp parallel for num_threads(workers) schedule(static, 1)
    for (int worker = 0; worker < workers; ++worker) guarded(worker);
#else
    // Plain threads are also what ThreadSanitizer can follow.
    std::vector<std::thread> threads;
    threads.reserve(workers);
    for (int worker = 1; worker < workers; ++worker) {
        try {
            threads.emplace_back(guarded, worker);
        } catch (const std::system_error&) {
            guarded(worker);
        }
    }
    guarded(0);
    for (std::thread& thread : threads) thread.join();
#endif
    context.parallel_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace mincut
