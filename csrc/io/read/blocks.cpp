#include "io/read/blocks.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <cstring>
#include <mutex>
#include <system_error>

#include "support/parallel.hpp"

namespace mincut {
namespace {

constexpr std::size_t none = std::string_view::npos;
// How often a waiting worker checks for Ctrl-C and for errors in earlier blocks.
constexpr int poll_ms = 20;
// Tens of microseconds: most waits for a turn are shorter than a trip through the scheduler.
constexpr int spins_before_sleep = 50000;

// Lets the blocks through one at a time, in order.
class Sequencer {
public:
    explicit Sequencer(int waiting) : conditions_(waiting) {}

    template <class Check>
    void wait(std::uint64_t block, Check check) {
        const auto ready = [&] { return now_.load(std::memory_order_acquire) == block; };
        for (int spin = 0; spin < spins_before_sleep; ++spin)
            if (ready()) return;
        for (;; check()) {
            std::unique_lock lock(mutex_);
            if (condition(block).wait_for(lock, std::chrono::milliseconds(poll_ms), ready)) return;
        }
    }
    void pass() {
        const std::lock_guard lock(mutex_);
        condition(++now_).notify_all();
    }

private:
    std::condition_variable& condition(std::uint64_t block) {
        return conditions_[block % conditions_.size()];
    }

    std::atomic<std::uint64_t> now_{0};
    std::mutex mutex_;
    std::vector<std::condition_variable> conditions_;
};

// A block's text, with block_margin readable bytes on each side.
class Buffer {
public:
    void clear() { size_ = 0; }
    std::string_view view() const { return {bytes_.data() + block_margin, size_}; }
    char* reserve(std::size_t count) {
        const bool fresh = bytes_.empty();
        bytes_.resize(size_ + count + 2 * block_margin + 1);
        if (fresh) std::memset(bytes_.data(), '\n', block_margin);
        return bytes_.data() + block_margin + size_;
    }
    void grow(std::size_t count) { size_ += count; }
    std::string_view block(std::size_t begin, std::size_t end) {
        size_ = end;
        std::memset(reserve(0), '\n', block_margin + 1);
        if (end > begin && view().back() != '\n') grow(1);
        return view().substr(begin);
    }

private:
    Array<char> bytes_;
    std::size_t size_ = 0;
};

// Whether a block may end with text[at]. After a CR that depends on the next byte.
bool is_border(std::string_view text, std::size_t at) {
    return text[at] == '\n' ||
           (text[at] == '\r' && at + 1 < text.size() && !ends_line(text[at + 1]));
}

std::size_t first_border(std::string_view text, std::size_t from) {
    const std::size_t feed = text.find('\n', from);
    const std::string_view before = text.substr(0, feed);
    for (std::size_t at = from; (at = before.find('\r', at)) != none; ++at)
        if (is_border(text, at)) return at;
    return feed;
}

// The length of the whole lines at the start of the text.
std::size_t whole_lines(std::string_view text) {
    std::size_t size = text.size();
    while (size > 0 && !is_border(text, size - 1)) --size;
    return size;
}

[[noreturn]] void fail_to_read() {
    throw InputError("cannot be read: " + std::generic_category().message(errno));
}

// Thrown in place of a block that ends inside a quoted field, once all before it are located.
struct SplitInQuotes {
    std::uint64_t position, line;  // of its start
};

class Reader {
public:
    Reader(Context& context, const TextSource& text, const Splitting& splitting,
           BlockParser& parser, int team, bool random_access)
        : context_(context),
          text_(text),
          splitting_(splitting),
          parser_(parser),
          random_access_(random_access),
          reading_(team),
          locating_(team),
          line_(text.first_line),
          prefix_(text.prefix),
          position_(text.begin) {}

    void work(int worker) {
        Buffer buffer;
        for (std::uint64_t block;;) {
            try {
                if (!take(block = next_++, buffer, worker)) return;
            } catch (const EarlierBlockFailed&) {
                return;
            } catch (...) {
                return failure_.note(block);
            }
        }
    }
    void finish() const { failure_.rethrow(); }

private:
    struct EarlierBlockFailed {};

    void check(std::uint64_t block) {
        if (failure_.before(block)) throw EarlierBlockFailed();
        const double size = static_cast<double>(text_.size());
        context_.check(size > 0 ? std::min(1.0, 1.0 * block * text_.block_size / size) : -1);
    }

    // Returns false at the end of the text.
    bool take(std::uint64_t block, Buffer& buffer, int worker) {
        const auto wait = [&](Sequencer& step) { step.wait(block, [&] { check(block); }); };
        check(block);
        buffer.clear();
        std::uint64_t lines;
        try {
            std::string_view found;
            if (random_access_) {
                if (block * text_.block_size >= text_.size()) return false;
                found = read_block_at(block, buffer);
                if (splitting_.whole_rows && splitting_.whole_rows(found) < found.size()) {
                    wait(locating_);
                    throw SplitInQuotes{share_start(block) + (found.data() - buffer.view().data()),
                                        line_};
                }
            } else {
                wait(reading_);
                found = read_next(block, buffer);
                reading_.pass();
                if (found.empty()) return false;
            }
            lines = parser_.parse(found, worker);
        } catch (InputError& error) {
            wait(locating_);
            if (error.line) error.line += line_ - 1;
            throw;
        }
        wait(locating_);
        parser_.locate(std::exchange(line_, line_ + lines), worker);
        locating_.pass();
        parser_.deliver(worker);
        return true;
    }

    // Appends up to `count` bytes of the regular file. Returns how many.
    std::size_t read_at(std::uint64_t position, std::size_t count, Buffer& buffer) const {
        count = std::min<std::uint64_t>(count, text_.end - position);
        for (std::size_t done = 0; done < count;) {
            const ssize_t got =
                pread(text_.file, buffer.reserve(count - done), count - done, position + done);
            if (got == 0) throw InputError("the file shrank while it was being read");
            if (got < 0 && errno != EINTR) fail_to_read();
            if (got > 0) buffer.grow(got), done += got;
        }
        return count;
    }

    // With the byte before it, which tells whether a line starts there.
    std::uint64_t share_start(std::uint64_t block) const {
        return text_.begin + block * text_.block_size - (block > 0);
    }

    // The lines that start within the block's share of the file.
    std::string_view read_block_at(std::uint64_t block, Buffer& buffer) {
        const std::size_t before = block > 0, share = text_.block_size + before;
        const std::uint64_t position = share_start(block);
        std::size_t step = text_.block_size / 64 + 1;
        read_at(position, share + step, buffer);
        const std::size_t begin = before ? first_border(buffer.view().substr(0, share), 0) : 0;
        if (before && begin >= share - 1) return buffer.block(0, 0);
        for (std::size_t from = share - 1;; step = std::min(2 * step, 64 * text_.block_size)) {
            const std::size_t size = buffer.view().size(), end = first_border(buffer.view(), from);
            if (end != none) return buffer.block(begin + before, end + 1);
            if (size > share + splitting_.max_line) {
                std::uint64_t line = 1;
                const char *at = buffer.view().data(), *const stop = at + share;
                for (at += begin + before; at < stop;)
                    at = ends_line(*at) ? pass_line_end(at, stop, line) : at + 1;
                refuse_long_line(line);
            }
            check(block);
            if (!read_at(position + size, step, buffer)) return buffer.block(begin + before, size);
            from = size - 1;
        }
    }

    // Appends at most `count` bytes, and none only at the end.
    std::size_t read_some(std::uint64_t block, std::size_t count, Buffer& buffer) {
        if (!prefix_.empty()) {
            count = prefix_.copy(buffer.reserve(count), count);
            prefix_.remove_prefix(count);
            return buffer.grow(count), count;
        }
        if (text_.regular)
            return count = read_at(position_, count, buffer), position_ += count, count;
        while (text_.file >= 0) {
            check(block);
            pollfd wanted{text_.file, POLLIN, 0};
            if (poll(&wanted, 1, poll_ms) <= 0) continue;
            const ssize_t got = read(text_.file, buffer.reserve(count), count);
            if (got >= 0) return buffer.grow(got), got;
            if (errno != EINTR && errno != EAGAIN) fail_to_read();
        }
        return 0;
    }

    std::string_view read_next(std::uint64_t block, Buffer& buffer) {
        buffer.grow(carried_.copy(buffer.reserve(carried_.size()), carried_.size()));
        for (std::size_t goal = carried_.size() + text_.block_size;; goal += goal / 2 + 1) {
            while (!ended_ && buffer.view().size() < goal)
                ended_ = read_some(block, goal - buffer.view().size(), buffer) == 0;
            const std::string_view text = buffer.view();
            if (ended_) return carried_.clear(), buffer.block(0, text.size());
            std::size_t end = whole_lines(text);
            if (splitting_.whole_rows) end = splitting_.whole_rows(text.substr(0, end));
            if (end > 0) return carried_ = text.substr(end), buffer.block(0, end);
            if (text.size() > splitting_.max_line) refuse_long_line(1);
            check(block);
        }
    }

    [[noreturn]] void refuse_long_line(std::uint64_t line) const {
        throw InputError("the line is longer than the limit of " +
                             std::to_string(splitting_.max_line >> 20) + " MiB" +
                             (splitting_.whole_rows ? ", or a quote is not closed" : ""),
                         line);
    }

    Context& context_;
    const TextSource& text_;
    const Splitting& splitting_;
    BlockParser& parser_;
    const bool random_access_;  // whether a block can be read before those ahead of it
    Sequencer reading_, locating_;
    std::atomic<std::uint64_t> next_{0};
    EarliestFailure failure_;
    std::uint64_t line_;  // guarded by locating_
    // Guarded by reading_:
    std::string_view prefix_;
    std::uint64_t position_;
    std::string carried_;
    bool ended_ = false;
};

}  // namespace

void read_blocks(Context& context, const TextSource& text, const Splitting& splitting,
                 BlockParser& parser) {
    // Workers that take turns gain nothing from sharing a core.
    std::uint64_t team = context.threads;
    if (team > 2) team = std::clamp<std::uint64_t>(std::thread::hardware_concurrency(), 2, team);
    if (text.regular || text.file < 0) team = std::min(team, text.size() / text.block_size + 1);
    const auto read = [&](const TextSource& source, bool random_access) {
        Reader reader(context, source, splitting, parser, static_cast<int>(team), random_access);
        run_team(context, static_cast<int>(team), [&](int worker) { reader.work(worker); });
        reader.finish();
    };
    // Few files have a quoted line end, so a file is read in order only from the first that
    // matters.
    try {
        read(text, text.regular);
    } catch (const SplitInQuotes& split) {
        TextSource rest = text;
        rest.begin = split.position, rest.first_line = split.line;
        read(rest, false);
    }
}

}  // namespace mincut
