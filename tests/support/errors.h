#pragma once

#include <gtest/gtest.h>

#include <initializer_list>
#include <string_view>

#include "multipfa/io/error.h"

namespace multipfa::test {

/// Succeeds when `work` throws an io::Error of this kind whose message holds every phrase.
template <typename Work>
::testing::AssertionResult refuses(Work work, io::ErrorKind kind,
                                   std::initializer_list<std::string_view> phrases) {
  try {
    work();
  } catch (const io::Error& error) {
    if (error.kind() != kind)
      return ::testing::AssertionFailure() << "another kind of error: " << error.what();
    for (const std::string_view phrase : phrases) {
      if (std::string_view(error.what()).find(phrase) == std::string_view::npos)
        return ::testing::AssertionFailure() << "'" << phrase << "' is missing from: " << error.what();
    }
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "nothing was refused";
}

}  // namespace multipfa::test
