// Keeps records for a later pass: in memory while they are few, and then in a temporary file.
//
// The file has no name from the moment it is made, so nothing is left however the process ends.
#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "support/array.hpp"

namespace mincut {

// Arrays and plain values back to back; they are read in the order in which they were written.
class Record {
public:
    void clear() { bytes_.clear(), read_ = 0; }
    template <class T>
    void put(const T& value) {
        bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    template <class T>
    void put(const Array<T>& values) {
        put(values.size());
        bytes_.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
    }
    template <class T>
    void get(T& value) {
        copy_out(&value, sizeof value);
    }
    template <class T>
    void get(Array<T>& values) {
        std::size_t size;
        get(size);
        values.resize(size);
        copy_out(values.data(), size * sizeof(T));
    }

private:
    friend class Spool;
    void copy_out(void* to, std::size_t size) {
        std::copy_n(bytes_.data() + read_, size, static_cast<char*>(to));
        read_ += size;
    }
    Array<char> bytes_;
    std::size_t read_ = 0;
};

struct SpoolRules {
    std::string folder;
    std::size_t in_memory = 0;  // bytes
};

class Spool {
public:
    explicit Spool(SpoolRules rules, std::size_t shelves = 1)
        : rules_(std::move(rules)), shelves_(shelves) {}
    Spool(const Spool&) = delete;
    ~Spool();

    // Any threads may write together, and later read together. Both throw InputError.
    void write(const Record& record, std::size_t shelf = 0);
    void read(std::size_t index, Record& record, std::size_t shelf = 0) const;
    std::size_t size(std::size_t shelf = 0) const { return shelves_[shelf].size(); }

private:
    struct Place {
        std::uint64_t offset, size : 63, in_file : 1;
    };
    [[noreturn]] void fail() const;

    const SpoolRules rules_;
    std::vector<Array<Place>> shelves_;
    std::mutex mutex_;
    Array<char> memory_;
    int file_ = -1;
    std::uint64_t file_size_ = 0;
};

}  // namespace mincut
