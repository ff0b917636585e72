// SPDX-License-Identifier: GPL-3.0-or-later
#include <cppunit/BriefTestProgressListener.h>
#include <cppunit/CompilerOutputter.h>
#include <cppunit/Test.h>
#include <cppunit/TestResult.h>
#include <cppunit/TestResultCollector.h>
#include <cppunit/extensions/TestFactoryRegistry.h>

#include <iostream>
#include <memory>

/// With one argument, runs only the tests whose names hold it. With two numbers, PART and
/// PARTS, runs that share of them.
int main(int argc, char** argv)
{
    const std::string wanted = argc == 2 ? argv[1] : "";
    const int part = argc == 3 ? std::stoi(argv[1]) : 1;
    const int parts = argc == 3 ? std::stoi(argv[2]) : 1;
    const std::unique_ptr<CppUnit::Test> all(
        CppUnit::TestFactoryRegistry::getRegistry().makeTest());

    CppUnit::TestResult events;
    CppUnit::TestResultCollector results;
    CppUnit::BriefTestProgressListener progress; // names a test that hangs or crashes
    events.addListener(&results);
    events.addListener(&progress);
    for (int index = part - 1; index < all->getChildTestCount(); index += parts)
        if (all->getChildTestAt(index)->getName().find(wanted) != std::string::npos)
            all->getChildTestAt(index)->run(&events);
    CppUnit::CompilerOutputter(&results, std::cout).write();
    return results.wasSuccessful() && results.runTests() > 0 ? 0 : 1;
}
