// SPDX-License-Identifier: GPL-3.0-or-later
#include <cppunit/CompilerOutputter.h>
#include <cppunit/Test.h>
#include <cppunit/TestResult.h>
#include <cppunit/TestResultCollector.h>
#include <cppunit/extensions/TestFactoryRegistry.h>

#include <iostream>
#include <memory>

/// With an argument, runs only the tests whose names hold it.
int main(int argc, char** argv)
{
    const std::string wanted = argc > 1 ? argv[1] : "";
    const std::unique_ptr<CppUnit::Test> all(
        CppUnit::TestFactoryRegistry::getRegistry().makeTest());

    CppUnit::TestResult events;
    CppUnit::TestResultCollector results;
    events.addListener(&results);
    for (int index = 0; index < all->getChildTestCount(); ++index)
        if (all->getChildTestAt(index)->getName().find(wanted) != std::string::npos)
            all->getChildTestAt(index)->run(&events);
    CppUnit::CompilerOutputter(&results, std::cout).write();
    return results.wasSuccessful() && results.runTests() > 0 ? 0 : 1;
}
