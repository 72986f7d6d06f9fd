#include "tool_description.h"

#include <OpenMS/APPLICATIONS/ToolHandler.h>

#include <QDir>
#include <cstdlib>
#include <fstream>

namespace multipfa::tool {
namespace {

bool is_registered_with_openms(const std::string& name) {
  const QByteArray element = QByteArray::fromStdString("<name>" + name + "</name>");
  const QDir folder(OpenMS::ToolHandler::getInternalToolsPath().toQString());
  for (const QFileInfo& entry : folder.entryInfoList({"*.ttd"})) {
    QFile file(entry.filePath());
    if (file.open(QIODevice::ReadOnly) && file.readAll().contains(element))
      return true;
  }
  return false;
}

}  // namespace

ToolRegistration::ToolRegistration(const std::string& name) {
  if (!folder_.isValid())
    throw std::runtime_error(
        "-write_ctd needs a temporary folder. Set TMPDIR to one that may be written to.");
  // OpenMS throws when it meets a name twice.
  if (!is_registered_with_openms(name))
    std::ofstream(folder_.filePath("tool.ttd").toStdString())
        << R"(<ttd><tool status="internal"><name>)" << name
        << "</name><category>MultiPFA</category></tool></ttd>";
  setenv("OPENMS_TTD_INTERNAL_PATH", folder_.path().toStdString().c_str(), 1);
}

void set_ctd_category(const std::string& ctd_file) {
  QFile file(QString::fromStdString(ctd_file));
  if (file.open(QIODevice::ReadWrite)) {
    const QByteArray text = file.readAll().replace(R"(category="")", R"(category="MultiPFA")");
    if (file.seek(0) && file.write(text) == text.size() && file.flush())
      return;
  }
  throw std::runtime_error(ctd_file + ": cannot be written.");
}

}  // namespace multipfa::tool
