#include "tool_description.h"

namespace multipfa::tool {

void register_with_openms(const std::string& name, const std::filesystem::path& openms_data,
                          ScratchFolder& scratch) {
  const std::string element = "<name>" + name + "</name>";
  std::string list =
      R"(<ttd><tool status="internal">)" + element + "<category>MultiPFA</category></tool></ttd>";
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(openms_data / "TOOLS/INTERNAL", ignored)) {
    // OpenMS throws when it meets a name twice.
    if (entry.path().extension() == ".ttd" && text_of_file(entry).find(element) != std::string::npos)
      list = "<ttd></ttd>";
  }
  setenv("OPENMS_TTD_INTERNAL_PATH", scratch.write("tool.ttd", list).parent_path().c_str(), 1);
}

void set_ctd_category(const std::filesystem::path& ctd_file) {
  constexpr std::string_view kEmpty = R"(category="")";
  std::string text = text_of_file(ctd_file);
  if (const std::size_t at = text.find(kEmpty); at != std::string::npos)
    text.replace(at, kEmpty.size(), R"(category="MultiPFA")");
  if (!(std::ofstream(ctd_file, std::ios::binary) << text << std::flush))
    throw io::Error(io::ErrorKind::CannotWrite, ctd_file, "cannot be written.");
}

}  // namespace multipfa::tool
