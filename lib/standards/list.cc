// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/list.h"

#include "standards/gsm/standard.h"
#include "standards/lte/standard.h"
#include "standards/nbiot/standard.h"
#include "standards/nr/standard.h"
#include "standards/schemes/standard.h"
#include "standards/tdscdma/standard.h"
#include "standards/wcdma/standard.h"

namespace gr::cellsync {

const std::vector<standard>& all_standards()
{
    static const std::vector<standard> standards{
        lte::describe(),   wcdma::describe(), tdscdma::describe(), nr::describe(),
        nbiot::describe(), gsm::describe(),   schemes::describe(),
    };
    return standards;
}

} // namespace gr::cellsync
