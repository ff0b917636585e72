// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/operator_names.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

const std::string providers = R"(<?xml version="1.0"?>
<serviceproviders format="2.0">
<country code="aa"><name>Isle</name>
  <provider><name>Buoy</name><gsm><network-id mcc="901" mnc="09"/></gsm></provider>
</country>
<country code="bb">
  <name>Mainland</name>
  <provider><name>Cheap</name><gsm><network-id mcc="901" mnc="01"/></gsm></provider>
  <provider primary="true">
    <name>Mast &amp; Wire</name><name xml:lang="de">Mast und Draht</name>
    <gsm>
      <apn value="x"><name>Internet</name></apn>
      <network-id mnc="01" mcc="901"/>
      <!-- a > b <network-id mcc="901" mnc="02"/> -->
    </gsm>
  </provider>
  <provider><name>One</name><gsm><network-id mcc="901" mnc="001"/></gsm></provider>
  <provider primary="false"><name>No</name><gsm><network-id mcc="901" mnc="001"/></gsm></provider>
  <provider><name>Two</name><gsm><network-id mcc="901" mnc="001"/></gsm></provider>
</country>
</serviceproviders>)";

} // namespace

TEST(io_operators_are_named_by_their_codes)
{
    const operator_names names(providers);
    const auto text = [&](const char* mcc, const char* mnc) {
        return names.name({ mcc, mnc }) + "," + names.country({ mcc, mnc });
    };
    CHECK_EQUAL(std::string("Mast & Wire,Mainland"), text("901", "01"));
    CHECK_EQUAL(std::string("One/Two,Mainland"), text("901", "001"));
    CHECK_EQUAL(std::string("Buoy,Isle"), text("901", "09"));
    CHECK_EQUAL(std::string(",Mainland"), text("901", "02"));
    CHECK_EQUAL(std::string(","), text("902", "01"));
}

TEST(io_a_cut_file_of_operators_gives_no_wrong_name)
{
    for (std::size_t size = 0; size < providers.size(); ++size) {
        const std::string name =
            operator_names(providers.substr(0, size)).name({ "901", "09" });
        CHECK(name.empty() || name == "Buoy");
    }
}

} // namespace gr::cellsync::testing
