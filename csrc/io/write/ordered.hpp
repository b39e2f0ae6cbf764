// Formats many items on all threads, and writes them in order.
//
// Work goes in rounds of a few chunks for each thread. While one round is formatted, the calling
// thread first writes the round before it. Memory is the text of two rounds, however long the file.
#pragma once

#include <memory>

#include "io/text/text.hpp"
#include "support/parallel.hpp"

namespace mincut {

// Calls format(text, begin, end) on chunks that cover [0, items). Ends with a flush.
template <class Format>
void write_chunks(Context& context, Sink& sink, std::size_t items, Format format) {
    const std::size_t grain = 2 * context.grain, chunks = (items + grain - 1) / grain;
    const int workers = static_cast<int>(std::clamp<std::size_t>(chunks / 2, 1, context.threads));
    // Eight chunks a worker let the others make up for the time that worker 0 spends writing.
    const std::size_t width = workers == 1 ? 1 : 8 * workers;
    const auto texts = std::make_unique<Text[]>(2 * width);
    std::size_t written = 0;
    auto write_up_to = [&](std::size_t chunk) {
        for (; written < chunk; ++written) sink.pass(texts[written % (2 * width)].view());
    };
    for (std::size_t first = 0, last; first < chunks; first = last) {
        context.check(static_cast<double>(first) / chunks);
        // The last rounds shrink, since one thread writes the very last while the others wait.
        last = std::min({chunks, first + width, first + (chunks - first) * 2 / 3 + workers});
        std::atomic<std::size_t> next{first};
        run_team(context, workers, [&](int worker) {
            if (worker == 0) write_up_to(first);
            for (std::size_t chunk; (chunk = next.fetch_add(1)) < last;) {
                Text& text = texts[chunk % (2 * width)];
                text.clear();
                format(text, chunk * grain, std::min(items, (chunk + 1) * grain));
            }
        });
    }
    write_up_to(chunks);
    sink.flush();
}

// Calls format(text, i) for each i in [0, items). An item's text should be short.
template <class Format>
void write_items(Context& context, Sink& sink, std::size_t items, Format format) {
    write_chunks(context, sink, items, [&](Text& text, std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) format(text, i);
    });
}

// Writes rows of any length; row r has the entries [start(r), start(r + 1)), and start(0) is 0.
// Each is open(text, r), then run(text, r, begin, end) for ranges that cover its entries, then
// close(text, r). One long row is shared among the threads, like many short ones.
template <class Start, class Open, class Run, class Close>
void write_runs(Context& context, Sink& sink, std::size_t rows, Start start, Open open, Run run,
                Close close) {
    // A row takes a step for each entry, and one to close.
    auto first_step = [&](std::size_t r) { return r + start(r); };
    write_chunks(context, sink, first_step(rows), [&](Text& text, Offset step, Offset end) {
        std::size_t r = 0;
        for (std::size_t high = rows; high - r > 1;) {
            const std::size_t middle = (r + high) / 2;
            (first_step(middle) <= step ? r : high) = middle;
        }
        for (; step < end; ++r, ++step) {
            const Offset first = step - r, last = std::min<Offset>(start(r + 1), end - r);
            if (first == start(r)) open(text, r);
            if (first < last) run(text, r, first, last);
            step = last + r;
            if (step < end) close(text, r);
        }
    });
}

// The same, with entry(text, r, i) for each entry.
template <class Start, class Open, class Entry, class Close>
void write_rows(Context& context, Sink& sink, std::size_t rows, Start start, Open open, Entry entry,
                Close close) {
    auto run = [&](Text& text, std::size_t r, Offset begin, Offset end) {
        for (Offset i = begin; i < end; ++i) entry(text, r, i);
    };
    write_runs(context, sink, rows, start, open, run, close);
}

}  // namespace mincut
