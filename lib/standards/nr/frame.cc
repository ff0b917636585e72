// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/frame.h"

#include "support/choice.h"

namespace gr::cellsync::nr {

numerology::numerology(int scs_khz)
    : d_scs_khz(15 << require_choice("scs_khz", scs_khz, std::array{ 15, 30 }))
{
}

} // namespace gr::cellsync::nr
