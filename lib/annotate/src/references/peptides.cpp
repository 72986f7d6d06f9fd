#include "peptides.h"

#include <algorithm>
#include <tuple>

namespace multipfa::annotate {

std::uint32_t PeptideIndex::add_protein(std::string accession) {
  accessions_.push_back(std::move(accession));
  return static_cast<std::uint32_t>(accessions_.size() - 1);
}

void PeptideIndex::finish() {
  std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.mass, a.sequence) < std::tie(b.mass, b.sequence);
  });
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (i == 0 || entries_[i].sequence != entries_[i - 1].sequence) {
      masses_.push_back(entries_[i].mass);
      starts_.push_back(i);
    }
  }
  starts_.push_back(entries_.size());
}

std::vector<std::string> PeptideIndex::proteins(std::size_t peptide) const {
  std::vector<std::string> names;
  for (std::size_t i = starts_[peptide]; i < starts_[peptide + 1]; ++i) {
    if (entries_[i].protein != kNoProtein)
      names.push_back(accessions_[entries_[i].protein]);
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace multipfa::annotate
