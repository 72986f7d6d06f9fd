#include "openms_chemistry.h"

#include <OpenMS/CHEMISTRY/AASequence.h>
#include <OpenMS/CHEMISTRY/ProteaseDB.h>
#include <OpenMS/CHEMISTRY/ProteaseDigestion.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::annotate {

namespace {

/// OpenMS's own digests give whole sequence objects, which are slow, or views whose type differs by version.
class CleavageSites : public OpenMS::ProteaseDigestion {
 public:
  /// Where each piece starts.
  std::vector<int> in(const std::string& protein) const { return tokenize_(protein); }
};

}  // namespace

Protease protease_named(const std::string& enzyme, int missed_cleavages) {
  const auto* known = OpenMS::ProteaseDB::getInstance();
  if (!known->hasEnzyme(enzyme)) {
    std::vector<std::string> names;
    for (auto entry = known->beginEnzyme(); entry != known->endEnzyme(); ++entry)
      names.push_back((*entry)->getName());
    std::sort(names.begin(), names.end());
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("`enzyme`: OpenMS knows no enzyme '", enzyme, "'. Choose among ",
                               io::listed(names, names.size()), "."));
  }
  const auto sites = std::make_shared<CleavageSites>();
  sites->setEnzyme(enzyme);
  const bool cuts_anywhere = enzyme == "unspecific cleavage";
  const std::size_t most_pieces = cuts_anywhere ? kLongestPeptide : std::max(missed_cleavages, 0) + 1;
  return [=](std::string_view protein) {
    std::vector<int> starts(protein.size());
    if (cuts_anywhere)
      std::iota(starts.begin(), starts.end(), 0);
    else
      starts = sites->in(std::string(protein));
    starts.push_back(static_cast<int>(protein.size()));
    std::vector<std::string_view> peptides;
    for (std::size_t pieces = 1; pieces <= most_pieces; ++pieces) {
      for (std::size_t first = 0; first + pieces < starts.size(); ++first) {
        const auto length = static_cast<std::size_t>(starts[first + pieces] - starts[first]);
        if (length >= kShortestPeptide && length <= kLongestPeptide)
          peptides.push_back(protein.substr(starts[first], length));
      }
    }
    return peptides;
  };
}

std::optional<double> modified_peptide_mass(const std::string& sequence) {
  try {
    const auto peptide = OpenMS::AASequence::fromString(sequence);
    const double mass = peptide.empty() ? 0 : peptide.getMonoWeight();
    return std::isfinite(mass) && mass > 0 ? std::optional(mass) : std::nullopt;
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace multipfa::annotate
