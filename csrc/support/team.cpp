#include "support/team.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <exception>
#include <thread>

#include "support/parallel.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace mincut {
namespace {

template <class Work>
void on_plain_threads(int workers, Work work) {
    std::vector<std::thread> threads;
    threads.reserve(workers);
    int started = 1;
    try {
        for (; started < workers; ++started) threads.emplace_back(work, started);
    } catch (const std::exception&) {
    }
    work(0);
    for (int worker = started; worker < workers; ++worker) work(worker);
    for (std::thread& thread : threads) thread.join();
}

#ifdef _OPENMP
// Linux marks a process that has forked and not called exec, in the ninth field of its status.
bool is_marked_as_fork() {
    constexpr unsigned forked_without_exec = 0x40;
    char text[512] = {};
    std::FILE* const file = std::fopen("/proc/self/stat", "re");
    if (!file) return false;
    const bool has_text = std::fread(text, 1, sizeof text - 1, file) > 0;
    std::fclose(file);
    const char* const after_name = has_text ? std::strrchr(text, ')') : nullptr;
    unsigned flags = 0;
    if (after_name) std::sscanf(after_name, ") %*s %*s %*s %*s %*s %*s %u", &flags);
    return flags & forked_without_exec;
}

// Any library may have used OpenMP before the fork, even before this one was loaded.
const pid_t unforked_process = is_marked_as_fork() ? 0 : getpid();

// Under OMP_PROC_BIND, OpenMP pins the thread that starts a team, and new threads inherit the CPU.
// This undoes both.
class Affinity {
public:
#ifdef __linux__
    explicit Affinity(pid_t thread)
        : known_(sched_getaffinity(thread, sizeof cpus_, &cpus_) == 0) {}
    void apply() const {
        if (known_ && omp_get_proc_bind()) sched_setaffinity(0, sizeof cpus_, &cpus_);
    }

private:
    cpu_set_t cpus_;
    bool known_;
#else
    explicit Affinity(pid_t) {}
    void apply() const {}
#endif
};

template <class Work>
void on_threads(int threads, int workers, Work work) {
    if (getpid() != unforked_process) return on_plain_threads(workers, work);
    if (omp_in_parallel()) {
        const Affinity of_main_thread(unforked_process);
        return on_plain_threads(workers, [&](int worker) {
            if (worker > 0) of_main_thread.apply();
            work(worker);
        });
    }
    const Affinity of_caller(0);
#pragma omp parallel for num_threads(threads) schedule(static, 1)
    for (int worker = 0; worker < workers; ++worker) work(worker);
    of_caller.apply();
}
#else
// Plain threads are also what ThreadSanitizer can follow.
template <class Work>
void on_threads(int, int workers, Work work) {
    on_plain_threads(workers, work);
}
#endif

// The calling thread's processor time, which stands still while it waits.
std::chrono::nanoseconds processor_time() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

bool has_limit(int kind) {
    rlimit limit{};
    return getrlimit(kind, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

bool has_openmp() {
#ifdef _OPENMP
    return true;
#else
    return false;
#endif
}

void run_team(Context& context, int workers, void (*work)(void*, int), void* state) {
    const auto start = std::chrono::steady_clock::now();
    EarliestFailure failure;
    std::atomic<std::chrono::nanoseconds::rep> worked{0};
    on_threads(context.threads, workers, [&](int worker) noexcept {
        const auto began = processor_time();
        try {
            work(state, worker);
        } catch (...) {
            failure.note(0);  // the first in time
        }
        worked += (processor_time() - began).count();
    });
    // As if one thread had worked throughout, and all others together for a part of the time.
    const std::chrono::duration<double> by_others =
        std::chrono::nanoseconds(worked.load()) - (std::chrono::steady_clock::now() - start);
    context.parallel_seconds += std::max(0.0, by_others.count()) / std::max(1, context.threads - 1);
    failure.rethrow();
}

void reserve_threads(Context& context) {
    if (!has_limit(RLIMIT_AS) && !has_limit(RLIMIT_DATA)) return;
    // A thread's first array and first exception each allocate thread-local storage, and the C
    // library ends the process if that fails. So they come now.
    run_team(context, context.threads, [](int) {
        try {
            const Array<char> first(1);
            throw Interrupted();
        } catch (const Interrupted&) {
        }
    });
}

}  // namespace mincut
