#include "openms_chemistry.h"

#include <OpenMS/CHEMISTRY/AASequence.h>
#include <OpenMS/CHEMISTRY/ProteaseDB.h>
#include <OpenMS/CHEMISTRY/ProteaseDigestion.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::annotate {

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
  const auto digestion = std::make_shared<OpenMS::ProteaseDigestion>();
  digestion->setEnzyme(enzyme);
  digestion->setMissedCleavages(static_cast<std::size_t>(std::max(missed_cleavages, 0)));
  return [digestion](std::string_view protein) {
    std::vector<std::string_view> peptides;
    if (protein.size() < kShortestPeptide)
      return peptides;
    const std::string text(protein);
    std::vector<OpenMS::StringView> products;
    digestion->digestUnmodified(OpenMS::StringView(text), products, kShortestPeptide, kLongestPeptide);
    peptides.reserve(products.size());
    for (const OpenMS::StringView& product : products)
      peptides.push_back(protein.substr(protein.find(product.getString()), product.size()));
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
