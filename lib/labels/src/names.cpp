#include "multipfa/labels/names.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {

namespace {

bool is_ascii_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

/// Numbers keep their signs and points, and a class its last sign, as in HER2-.
std::string spelling_key(std::string_view name, std::string_view what) {
  const bool is_unit = what == "units";
  std::string text = io::folded(name);
  if (!is_unit && what != "classes")
    return text;
  if (!is_unit && text.size() > 1 && text.ends_with('.'))
    text.pop_back();
  for (const auto& [british, american] : {std::pair<std::string_view, const char*>{"tumour", "tumor"},
                                          {"aemi", "emi"},
                                          {"oesophag", "esophag"},
                                          {"haem", "hem"}}) {
    if (const std::size_t at = text.find(british); at != std::string::npos)
      text.replace(at, british.size(), american);
  }
  std::string key;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool inner = !key.empty() && i + 1 < text.size();
    const bool after_digit = !key.empty() && is_ascii_digit(key.back());
    const bool before_digit = i + 1 < text.size() && is_ascii_digit(text[i + 1]);
    const bool parts_words = text[i] == '_' || (text[i] == '-' && (is_unit || text.starts_with("non-")));
    if (inner && parts_words)
      key += after_digit && before_digit ? " " : "";
    else if (!(is_unit && text[i] == '0' && before_digit && !after_digit && !key.ends_with('.')))
      key += text[i];
  }
  return key;
}

}  // namespace

std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  unsigned char last = ' ';
  const auto is_part = [](unsigned char letter) { return letter >= 128 || std::isalnum(letter) != 0; };
  for (const unsigned char letter : name) {
    const bool goes_on = is_part(last) && (std::isdigit(last) != 0) == (std::isdigit(letter) != 0) &&
                         !(std::islower(last) != 0 && std::isupper(letter) != 0);
    if (is_part(letter))
      (goes_on ? words.back() : words.emplace_back()) += static_cast<char>(std::tolower(letter));
    last = letter;
  }
  return words;
}

bool is_named_like_a_batch(std::string_view heading) {
  constexpr std::array kWords = {"slide", "batch",    "plate",      "block",
                                 "site",  "operator", "instrument", "date"};
  constexpr std::array kEndings = {"", "s", "id", "no", "nr", "number", "name"};
  const std::vector<std::string> words = words_of(heading);
  const auto has = [&](const std::string& word) { return std::ranges::count(words, word) > 0; };
  return !has("age") && !has("position") && std::ranges::any_of(kWords, [&](const std::string& word) {
    return std::ranges::any_of(kEndings, [&](const char* ending) { return has(word + ending); });
  });
}

void unify_spellings(const std::vector<NameUse>& uses, std::string_view what, io::Log& log) {
  std::map<std::string_view, std::size_t> rows;
  for (const NameUse& use : uses) {
    if (!use.name->empty())
      rows[*use.name] += use.rows;
  }
  std::map<std::string, std::string_view> commonest;
  for (const auto& [name, count] : rows) {
    std::string_view& best = commonest.try_emplace(spelling_key(name, what), name).first->second;
    best = count > rows.at(best) ? name : best;
  }
  if (commonest.size() == rows.size())
    return;
  std::map<std::string, std::string> replacements;
  std::vector<std::string> changes;
  for (const auto& entry : rows) {
    const std::string_view best = commonest.at(spelling_key(entry.first, what));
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
           io::concat("Some ", what, " differ only in case, spacing or spelling and were taken as the same: ",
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
      log.warn(
          "unknown_excluded_class",
          io::concat("`exclude` names ", io::excerpt(name), ", but the classes are ", io::listed(kept, 20),
                     ". Nothing was left out for it: give the whole name of a class."));
  }
}

}  // namespace multipfa::labels
