// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace gr::cellsync {

/// The value of one of a block's parameters.
struct argument {
    argument() = default;
    argument(std::nullopt_t /*none*/) {}
    argument(bool given) : value(given) {}
    argument(int given) : value(std::int64_t{ given }) {}
    argument(std::int64_t given) : value(given) {}
    argument(std::uint64_t given) : value(static_cast<std::int64_t>(given)) {}
    argument(double given) : value(given) {}
    argument(const char* given) : value(std::string(given)) {}
    argument(const std::string& given) : value(given) {}
    argument(const std::vector<double>& given) : value(given) {}
    argument(const std::vector<int>& given)
        : value(std::vector<double>(given.begin(), given.end()))
    {
    }
    template <class T>
    argument(const std::optional<T>& given)
        : argument(given ? argument(*given) : argument())
    {
    }

    bool is_none() const { return value.index() == 0; }

    std::variant<std::monostate,
                 bool,
                 std::int64_t,
                 double,
                 std::string,
                 std::vector<double>>
        value;
};

/// Values under the names of a make()'s parameters. Reading throws std::invalid_argument
/// for a name that is absent, or a value of another type.
class CELLSYNC_API arguments : public std::map<std::string, argument>
{
public:
    using map::map;

    template <class T>
    T get(const std::string& name) const
    {
        T value{};
        read(name, value);
        return value;
    }

    double real(const std::string& name) const { return get<double>(name); }
    int integer(const std::string& name) const { return get<int>(name); }
    std::string text(const std::string& name) const { return get<std::string>(name); }

    void read(const std::string& name, bool& value) const;
    void read(const std::string& name, int& value) const;
    void read(const std::string& name, std::int64_t& value) const;
    void read(const std::string& name, std::uint64_t& value) const;
    void read(const std::string& name, double& value) const;
    void read(const std::string& name, std::string& value) const;
    void read(const std::string& name, std::vector<int>& value) const;
    void read(const std::string& name, std::vector<double>& value) const;

    template <class T>
    void read(const std::string& name, std::optional<T>& value) const
    {
        value.reset();
        if (!named(name).is_none())
            read(name, value.emplace());
    }

    /// Leaves `value` as it is when the block has no such parameter.
    template <class T>
    void read_any(const std::string& name, T& value) const
    {
        if (count(name) > 0)
            read(name, value);
    }

    const argument& named(const std::string& name) const;
};

/// A block whose parameters can be read and changed at any time, under the names that its
/// make() gives them. In Python each also has a `NAME()` and a `set_NAME()`.
class CELLSYNC_API adjustable
{
public:
    virtual ~adjustable() = default;

    /// Never waits for the block's work. Throws std::invalid_argument as make() does, and
    /// then changes nothing.
    void set(const std::string& name, const argument& value);

    /// Several at once, for those that must agree.
    void set(const arguments& changes);

    template <class T>
    T get(const std::string& name) const
    {
        return parameters().get<T>(name);
    }

    arguments parameters() const;

protected:
    explicit adjustable(arguments given) : d_given(std::move(given)) {}

    /// Throws std::invalid_argument for values that the block cannot work with.
    virtual void check(const arguments& given) const = 0;

    /// For the block's own thread: all the values, if any was set since the last call.
    std::optional<arguments> take_changes();

    /// Records a value that the block has learned from its input.
    void note(const std::string& name, const argument& value);

private:
    std::mutex d_setting_mutex;
    mutable std::mutex d_given_mutex;
    arguments d_given;
    bool d_changed = false;
};

} // namespace gr::cellsync
