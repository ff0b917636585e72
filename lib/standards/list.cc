// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/list.h"

#include "standards/lte/standard.h"
#include "standards/schemes/standard.h"
#include "standards/tdscdma/standard.h"
#include "standards/wcdma/standard.h"

#if __has_include("standards/gsm/standard.h")
#include "standards/gsm/standard.h"
#endif
#if __has_include("standards/nbiot/standard.h")
#include "standards/nbiot/standard.h"
#endif
#if __has_include("standards/nr/standard.h")
#include "standards/nr/standard.h"
#endif

namespace gr::cellsync {

const std::vector<standard>& all_standards()
{
    static const std::vector<standard> standards
    {
        lte::describe(), wcdma::describe(), tdscdma::describe(),
#if __has_include("standards/nr/standard.h")
            nr::describe(),
#endif
#if __has_include("standards/nbiot/standard.h")
            nbiot::describe(),
#endif
#if __has_include("standards/gsm/standard.h")
            gsm::describe(),
#endif
            schemes::describe(),
    };
    return standards;
}

} // namespace gr::cellsync
