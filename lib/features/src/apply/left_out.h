#pragma once

#include <map>
#include <string>
#include <vector>

#include "multipfa/features/apply.h"

namespace multipfa::features {

/// How many spectra of each class were left out, and why.
class LeftOut {
 public:
  using Reasons = std::vector<const Reason*>;

  /// A null reason counts spectra that were used.
  void add(const std::string& class_name, const Reason* reason, std::size_t spectra);

  std::size_t count(const Reasons& reasons) const;
  /// "3 of 40 in stroma and 0 of 38 in tumour"
  std::string by_class(const Reasons& reasons) const;
  /// Whether the shares differ between two classes by much, and by more than chance.
  bool follows_class(const Reasons& reasons) const;

  /// Lets each step tell what it left out, and refuses a run that has no spectrum left.
  void report(const FeatureModel& model, io::Log& log) const;

 private:
  struct Counts {
    std::size_t all = 0;
    std::map<const Reason*, std::size_t> by_reason;

    std::size_t of(const Reasons& reasons) const;
  };

  std::map<std::string, Counts> classes_;
};

}  // namespace multipfa::features
