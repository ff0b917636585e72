// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/confined.h"

#include "support/errors.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fstream>

namespace gr::cellsync {

namespace {

/// What comes first through the pipe. Each text follows its length.
struct verdict {
    bool is_refusal;
    std::size_t texts;
};

template <class Byte, class Call>
bool move_all(Call call, int descriptor, Byte* bytes, std::size_t count)
{
    while (count > 0) {
        const ssize_t moved = call(descriptor, bytes, count);
        if (moved < 0 && errno == EINTR)
            continue;
        if (moved <= 0)
            return false;
        bytes += moved;
        count -= moved;
    }
    return true;
}

template <class Plain>
bool send_plain(int descriptor, const Plain& value)
{
    return move_all(
        ::write, descriptor, reinterpret_cast<const char*>(&value), sizeof value);
}

template <class Plain>
bool receive_plain(int descriptor, Plain& value)
{
    return move_all(::read, descriptor, reinterpret_cast<char*>(&value), sizeof value);
}

template <class Resource>
void lower_limit(Resource resource, double most)
{
    rlimit limit{};
    ::getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max =
        std::min(limit.rlim_cur, static_cast<rlim_t>(std::ceil(most)));
    ::setrlimit(resource, &limit);
}

[[noreturn]] void
serve_confined(int descriptor,
               const confinement& limits,
               const std::function<std::vector<std::string>()>& work) noexcept
{
    for (const int crash : { SIGSEGV, SIGBUS, SIGFPE, SIGABRT })
        std::signal(crash,
                    SIG_DFL); // the host's handlers would report a crash of its own
    if (double pages = 0; std::ifstream("/proc/self/statm") >> pages)
        lower_limit(RLIMIT_AS, pages * ::getpagesize() + limits.memory_bytes);
    lower_limit(RLIMIT_CPU, limits.cpu_s);
    lower_limit(RLIMIT_CORE, 0);

    std::vector<std::string> texts;
    bool is_refusal = false;
    try {
        texts = work();
    } catch (const std::invalid_argument& error) {
        texts = { error.what() };
        is_refusal = true;
    } catch (...) {
        ::_exit(1);
    }
    send_plain(descriptor, verdict{ is_refusal, texts.size() });
    for (const std::string& text : texts)
        if (send_plain(descriptor, text.size()))
            move_all(::write, descriptor, text.data(), text.size());
    ::_exit(0);
}

/// A process, and the pipe from it.
struct child_process {
    pid_t id;
    int descriptor;

    ~child_process()
    {
        ::close(descriptor);
        while (id > 0 && ::waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
};

} // namespace

std::optional<std::vector<std::string>>
run_confined(const confinement& limits,
             const std::function<std::vector<std::string>()>& work)
{
    const auto failure = [](int error) {
        return io_failure(std::string("cannot start a process: ") + std::strerror(error));
    };
    int ends[2];
    if (::pipe2(ends, O_CLOEXEC) != 0)
        throw failure(errno);
    const child_process child{ ::fork(), ends[0] };
    const int fork_error = errno;
    if (child.id == 0) {
        ::close(ends[0]);
        serve_confined(ends[1], limits, work);
    }
    ::close(ends[1]);
    if (child.id < 0)
        throw failure(fork_error);

    verdict told{};
    if (!receive_plain(child.descriptor, told))
        return std::nullopt;
    std::vector<std::string> texts(told.texts);
    for (std::string& text : texts) {
        std::size_t size = 0;
        if (!receive_plain(child.descriptor, size))
            return std::nullopt;
        text.resize(size);
        if (!move_all(::read, child.descriptor, text.data(), size))
            return std::nullopt;
    }
    if (told.is_refusal)
        throw std::invalid_argument(texts.front());
    return texts;
}

} // namespace gr::cellsync
