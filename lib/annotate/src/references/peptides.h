#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace multipfa::annotate {

/// Peptides by mass with their proteins, compact enough for the digest of a whole proteome.
class PeptideIndex {
 public:
  static constexpr std::uint32_t kNoProtein = UINT32_MAX;

  struct Entry {
    double mass = 0;
    std::string_view sequence;
    std::uint32_t protein = kNoProtein;
  };

  PeptideIndex() = default;
  PeptideIndex(const PeptideIndex&) = delete;
  PeptideIndex& operator=(const PeptideIndex&) = delete;

  /// Stores text for entries to point into.
  std::string_view keep(std::string text) { return texts_.emplace_back(std::move(text)); }
  std::uint32_t add_protein(std::string accession);
  void add(const Entry& entry) { entries_.push_back(entry); }
  std::size_t entries() const { return entries_.size(); }

  /// Sorts and merges what was added. The functions below need it.
  void finish();

  /// One rising mass for each distinct peptide.
  std::span<const double> masses() const { return masses_; }
  std::string_view sequence(std::size_t peptide) const { return entries_[starts_[peptide]].sequence; }
  std::vector<std::string> proteins(std::size_t peptide) const;

 private:
  std::deque<std::string> texts_;
  std::vector<std::string> accessions_;
  std::vector<Entry> entries_;
  std::vector<double> masses_;
  std::vector<std::size_t> starts_;
};

}  // namespace multipfa::annotate
