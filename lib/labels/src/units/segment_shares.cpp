#include "units/segment_shares.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

/// One segment's shares of some units.
struct Shares {
  double units = 0;
  double sum = 0;
  double squares = 0;

  void add(double share) { *this = {units + 1, sum + share, squares + share * share}; }
  Shares without(const Shares& part) const {
    return {units - part.units, sum - part.sum, squares - part.squares};
  }
  double mean() const { return sum / units; }
  double squared_error() const { return std::max(squares - sum * mean(), 0.0) / (units - 1) / units; }
};

double share_of(const std::map<std::string, double>& unit, const std::string& segment) {
  double all = 0;
  for (const auto& entry : unit)
    all += entry.second;
  return unit.contains(segment) ? unit.at(segment) / all : 0;
}

}  // namespace

void SegmentShares::add(const Label& label, std::size_t spectra) {
  if (!label.segment.empty() && !label.unit.empty())
    spectra_[label.class_name][label.unit][label.segment] += static_cast<double>(spectra);
}

void SegmentShares::warn_if_classes_differ(io::Log& log) const {
  // A smaller difference of shares changes no molecule by much. Units that mix less are one segment each, as
  // where the segments only follow the markers.
  constexpr double kLeastShare = 0.05;
  // A molecule that only follows the shares has a lower t than they have, and is seldom listed below this.
  constexpr double kLeastT = 2.5;
  std::set<std::string> segments;
  Shares outside_main;
  for (const auto& [class_name, units] : spectra_) {
    for (const auto& [unit, counts] : units) {
      for (const auto& entry : counts)
        segments.insert(entry.first);
      const auto main = std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
      outside_main.add(1 - share_of(counts, main->first));
    }
  }
  if (spectra_.size() < 2 || outside_main.mean() < kLeastShare)
    return;
  // Two classes and two segments are one comparison. With more, chance alone reaches farther.
  double highest =
      kLeastT * kLeastT + 2 * std::log(static_cast<double>(spectra_.size() * segments.size()) / 4);
  std::string finding;
  for (const std::string& segment : segments) {
    Shares all;
    std::map<std::string, Shares> of_class;
    for (const auto& [class_name, units] : spectra_) {
      for (const auto& entry : units) {
        all.add(share_of(entry.second, segment));
        of_class[class_name].add(share_of(entry.second, segment));
      }
    }
    for (const auto& [class_name, own] : of_class) {
      const Shares others = all.without(own);
      if (std::min(own.units, others.units) < 3 || own.mean() - others.mean() < kLeastShare)
        continue;
      const double squared_t =
          std::pow(own.mean() - others.mean(), 2) / (own.squared_error() + others.squared_error());
      if (squared_t > highest) {
        highest = squared_t;
        finding = io::concat("The segment ", io::excerpt(segment), " makes up ", io::percent(own.mean()),
                             " of a unit in the class ", io::excerpt(class_name), ", and ",
                             io::percent(others.mean()), " in the others. ",
                             "The segments were averaged together, so their own molecules will seem to "
                             "differ between the classes. "
                             "Compare the classes within one segment, with `where` segment=",
                             segment, '.');
      }
    }
  }
  if (!finding.empty())
    log.warn("mixed_tissue", finding);
}

}  // namespace multipfa::labels
