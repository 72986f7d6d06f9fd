#include <algorithm>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"
#include "multipfa/slide/slide_set.h"

namespace multipfa::slide {
namespace {

/// So that slide_01 is Slide 1, and slide1 is no part of slide10.
std::vector<std::string> name_words(const std::string& name) {
  std::vector<std::string> words = labels::words_of(name);
  for (std::string& word : words)
    word.erase(0, std::min(word.find_first_not_of('0'), word.size() - 1));
  return words;
}

bool stands_in(const std::vector<std::string>& part, const std::vector<std::string>& whole) {
  return !part.empty() && std::search(whole.begin(), whole.end(), part.begin(), part.end()) != whole.end();
}

/// The slide with the longest name that stands in the file's, or else the one in whose name the file's
/// stands.
std::optional<std::size_t> namesake_of(const std::filesystem::path& path,
                                       const std::vector<std::string>& file_names) {
  const std::vector<std::string> own = name_words(path.stem().string());
  std::vector<std::size_t> scores;
  for (const std::string& file_name : file_names) {
    const std::vector<std::string> slide = name_words(slide_name(file_name));
    scores.push_back(stands_in(slide, own) ? 1 + slide.size() : stands_in(own, slide) ? 1 : 0);
  }
  const auto best = std::ranges::max_element(scores);
  if (*best == 0 || std::ranges::count(scores, *best) > 1)
    return std::nullopt;
  return best - scores.begin();
}

}  // namespace

std::string slide_name(const std::string& file_name) {
  const std::size_t dot = file_name.rfind('.');
  const bool has_ending =
      dot != std::string::npos && dot > 0 && io::folded(file_name.substr(dot)).ends_with("mzml");
  return has_ending ? file_name.substr(0, dot) : file_name;
}

std::vector<std::vector<std::filesystem::path>> deal_to_slides(
    const std::vector<std::filesystem::path>& paths, const std::vector<std::string>& file_names,
    const std::string& what, io::Log& log) {
  if (file_names.size() == 1)
    return {paths};
  std::vector<std::vector<std::filesystem::path>> dealt(file_names.size());
  std::vector<std::filesystem::path> unnamed;
  for (const std::filesystem::path& path : paths) {
    const std::optional<std::size_t> slide = namesake_of(path, file_names);
    (slide ? dealt[*slide] : unnamed).push_back(path);
  }
  if (unnamed.empty())
    return dealt;
  std::vector<std::string> without;
  for (std::size_t slide = 0; slide < dealt.size(); ++slide) {
    if (dealt[slide].empty())
      without.push_back(file_names[slide]);
  }
  if (without.size() != unnamed.size())
    throw io::Error(io::ErrorKind::Incompatible, unnamed.front(),
                    io::concat("it is named after none of the slides, which are ", io::listed(file_names),
                               ". Put its slide's name into its own, or give the ", what,
                               " in the order of the slides, one for each."));
  std::vector<std::string> pairs;
  for (std::size_t slide = 0; slide < dealt.size(); ++slide) {
    if (dealt[slide].empty()) {
      dealt[slide] = {unnamed[pairs.size()]};
      pairs.push_back(dealt[slide].front().filename().string() + " with " + file_names[slide]);
    }
  }
  if (unnamed.size() == paths.size())
    log.note("The " + what + " go with the slides by their order: " + io::listed(pairs, pairs.size()) + '.');
  else
    log.warn("files_by_order",
             "Only some " + what + " are named after a slide. The others go by their order: " +
                 io::listed(pairs, pairs.size()) + ". Check that they are of those slides.");
  return dealt;
}

}  // namespace multipfa::slide
