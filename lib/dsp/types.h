// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <boost/align/aligned_allocator.hpp>

#include <algorithm>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace gr::cellsync {

using sample = std::complex<float>;

/// A vector aligned for any vector instruction set.
template <class T>
using buffer = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

/// One bit per element, first bit first.
using bit_vector = std::vector<std::uint8_t>;

constexpr double pi = 3.14159265358979323846;

/// A view of contiguous elements, as std::span is in C++20.
template <class T>
class span
{
public:
    constexpr span() = default;
    constexpr span(T* data, std::size_t size) : d_data(data), d_size(size) {}

    template <class Container,
              class = std::enable_if_t<
                  std::is_convertible_v<decltype(std::declval<Container&>().data()), T*>>>
    constexpr span(Container&& all) : d_data(all.data()), d_size(all.size()) // NOLINT
    {
    }

    constexpr T* data() const { return d_data; }
    constexpr std::size_t size() const { return d_size; }
    constexpr bool empty() const { return d_size == 0; }
    constexpr T* begin() const { return d_data; }
    constexpr T* end() const { return d_data + d_size; }
    constexpr T& operator[](std::size_t i) const { return d_data[i]; }
    constexpr span first(std::size_t count) const { return { d_data, count }; }
    constexpr span from(std::size_t i) const { return { d_data + i, d_size - i }; }
    constexpr span part(std::size_t i, std::size_t count) const
    {
        return { d_data + i, count };
    }

private:
    T* d_data = nullptr;
    std::size_t d_size = 0;
};

/// Several times faster than insert(), which copies an aligned vector's elements one by
/// one.
inline void append(buffer<sample>& all, span<const sample> more)
{
    all.resize(all.size() + more.size());
    std::copy(
        more.begin(), more.end(), all.end() - static_cast<std::ptrdiff_t>(more.size()));
}

/// The number of elements as an int, for code that indexes with signed offsets.
template <class Container>
constexpr int length(const Container& all)
{
    return static_cast<int>(all.size());
}

} // namespace gr::cellsync
