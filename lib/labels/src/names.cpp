#include "multipfa/labels/names.h"

#include <algorithm>
#include <map>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {

void unify_spellings(const std::vector<NameUse>& uses, std::string_view what, io::Log& log) {
  std::map<std::string_view, std::size_t> rows;
  for (const NameUse& use : uses) {
    if (!use.name->empty())
      rows[*use.name] += use.rows;
  }
  std::map<std::string, std::string_view> commonest;
  for (const auto& [name, count] : rows) {
    std::string_view& best = commonest.try_emplace(io::folded(name), name).first->second;
    best = count > rows.at(best) ? name : best;
  }
  if (commonest.size() == rows.size())
    return;
  std::map<std::string, std::string> replacements;
  std::vector<std::string> changes;
  for (const auto& entry : rows) {
    const std::string_view best = commonest.at(io::folded(entry.first));
    if (best == entry.first)
      continue;
    replacements.emplace(entry.first, best);
    changes.push_back(io::excerpt(entry.first) + " as " + io::excerpt(best));
  }
  for (const NameUse& use : uses) {
    if (const auto found = replacements.find(*use.name); found != replacements.end())
      *use.name = found->second;
  }
  log.warn("merged_spellings",
           io::concat("Some ", what, " differ only in case or spacing and were taken as the same: ",
                      io::listed(changes), ". If they are distinct, rename them."));
}

bool is_excluded(std::string_view class_name, const std::vector<std::string>& exclude) {
  return std::any_of(exclude.begin(), exclude.end(),
                     [&](const std::string& name) { return io::folded(name) == io::folded(class_name); });
}

void check_classes(std::vector<std::string> classes, const std::vector<std::string>& exclude, io::Log& log) {
  std::erase(classes, "");
  std::sort(classes.begin(), classes.end());
  classes.erase(std::unique(classes.begin(), classes.end()), classes.end());
  std::set<std::string> keys;
  std::vector<std::string> kept;
  for (const std::string& name : classes) {
    keys.insert(io::folded(name));
    if (!is_excluded(name, exclude))
      kept.push_back(io::excerpt(name));
  }
  if (kept.size() > io::limits::kClasses)
    throw io::Error(io::ErrorKind::Incompatible,
                    io::concat("there are ", kept.size(), " classes (", io::listed(kept, 3),
                               "), and the limit is ", io::limits::kClasses,
                               ". Check that the right column gives the class; `class_column` names it."));
  for (const std::string& name : exclude) {
    if (!keys.contains(io::folded(name)))
      log.warn("unknown_excluded_class", io::concat("`exclude` names ", io::excerpt(name),
                                                    ", but the classes are ", io::listed(kept, 20), '.'));
  }
}

}  // namespace multipfa::labels
