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

/// OpenMS leaves the category empty, and KNIME files a node under it.
void set_ctd_category(const std::string& ctd_file);

}  // namespace multipfa::tool
