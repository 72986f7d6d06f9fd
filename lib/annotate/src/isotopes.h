#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "covariation.h"
#include "resolution.h"

namespace multipfa::annotate {

/// The features of one singly charged ion, monoisotopic first.
using Envelope = std::vector<std::size_t>;

struct Adduct {
  std::string metal;
  /// The monoisotopic feature of the ion without the metal.
  std::size_t parent = 0;
};

/// Finds envelopes on demand. The order of the questions changes no answer.
///
/// Where molecules were tested, it only takes over those of analysis::group_features, and links their
/// adducts. Its own grouping is for tests by feature, whose released isotope columns must not change. The
/// other grouping would change them: it has to keep apart whatever else a window holds, and so splits off a
/// faint isotope on a background.
class IsotopeGroups {
 public:
  /// Where any are `known`, there are no others.
  IsotopeGroups(const Resolution& resolution, const WithinClasses& variation, std::size_t features,
                std::vector<Envelope> known);

  /// A feature without isotopes is an envelope of one.
  Envelope envelope_of(std::size_t feature);

  std::optional<Adduct> adduct_of(const Envelope& envelope);

 private:
  std::optional<std::size_t> neighbour(std::size_t feature, int direction) const;
  bool resolved(std::size_t lighter, std::size_t heavier) const;
  bool starts_envelope(std::size_t feature) const;
  Envelope grow_from(std::size_t monoisotopic) const;
  void divide_series(std::size_t feature);

  const Resolution& resolution_;
  const WithinClasses& variation_;
  std::vector<Envelope> envelopes_;
  std::vector<std::size_t> envelope_index_;
};

}  // namespace multipfa::annotate
