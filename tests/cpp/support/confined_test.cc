// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/confined.h"
#include "testing.h"

#include <csignal>

namespace gr::cellsync::testing {

namespace {

using texts = std::vector<std::string>;
constexpr confinement roomy{ 1e9, 60 };

} // namespace

TEST(support_confined_work_gives_its_texts_whole)
{
    const texts sent{ "", std::string(300000, '\0'), "\xff" };
    CHECK(run_confined(roomy, [&] { return texts(sent); }) == sent);
}

TEST(support_confined_work_may_refuse_or_die)
{
    CHECK_REFUSED(
        run_confined(roomy, []() -> texts { throw std::invalid_argument("no good"); }),
        "no good");
    CHECK(!run_confined(roomy, []() -> texts { throw std::bad_alloc(); }));
    CHECK(!run_confined(roomy, [] {
        std::raise(SIGKILL);
        return texts();
    }));
}

} // namespace gr::cellsync::testing
