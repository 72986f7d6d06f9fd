#pragma once

#include <QTemporaryDir>
#include <string>

namespace multipfa::tool {

/// Makes OpenMS know a tool for as long as the object lives. It writes a CTD only for tools that it knows.
class ToolRegistration {
 public:
  explicit ToolRegistration(const std::string& name);

 private:
  QTemporaryDir folder_;
};

}  // namespace multipfa::tool
