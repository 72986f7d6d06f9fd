#include "references.h"

#include <algorithm>
#include <array>
#include <map>

#include "fasta.h"
#include "id_xml.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "openms_chemistry.h"

namespace multipfa::annotate {
namespace {

// Several times the digest of the human proteome.
constexpr std::size_t kMostPeptides = 30'000'000;

bool is_decoy(const Protein& protein) {
  const std::string name = io::folded(protein.accession);
  constexpr std::array kMarks = {"decoy",  "rev", "reverse",  "reversed", "xxx",
                                 "random", "rnd", "shuffled", "shuffle"};
  const std::size_t first_end = name.find_first_of("_-:");
  // In sp|P04618|REV_HV1B1, REV is the protein.
  return first_end != std::string::npos && std::ranges::any_of(kMarks, [&](std::string_view mark) {
           return name.substr(0, first_end) == mark || name.substr(name.find_last_of("_-:") + 1) == mark;
         });
}

void add_digest(const Protein& protein, const Protease& protease, PeptideIndex& index) {
  const std::uint32_t owner = index.add_protein(protein.accession);
  const auto add = [&](std::string_view peptide) {
    if (const auto mass = peptide_mass(peptide); mass && peptide.size() >= kShortestPeptide)
      index.add({*mass, peptide, owner});
  };
  for (std::string_view rest = index.keep(protein.sequence); !rest.empty();) {
    const std::string_view chain = rest.substr(0, rest.find('*'));
    for (const std::string_view peptide : protease(chain)) {
      add(peptide);
      // Most proteins lose their first methionine.
      if (peptide.data() == chain.data() && peptide.starts_with('M'))
        add(peptide.substr(1));
    }
    rest.remove_prefix(std::min(chain.size() + 1, rest.size()));
  }
}

void add_fasta(const ReferenceOptions& options, PeptideIndex& index, io::Log& log) {
  std::vector<Protein> proteins = read_fasta(options.fasta);
  const std::size_t decoys = std::erase_if(proteins, is_decoy);
  const Protease protease = protease_named(options.enzyme, options.missed_cleavages);
  for (const Protein& protein : proteins) {
    add_digest(protein, protease, index);
    if (index.entries() > kMostPeptides)
      throw io::Error(
          io::ErrorKind::Incompatible, options.fasta,
          "the digest has so many peptides that every mass would fit. Give fewer proteins, or allow "
          "fewer missed cleavages.");
  }
  if (index.entries() == 0)
    throw io::Error(
        io::ErrorKind::Incompatible, options.fasta,
        io::concat("apart from decoys, ", options.enzyme, " gives no peptide of ", kShortestPeptide, " to ",
                   kLongestPeptide, " known residues. Check the sequences and `enzyme`."));
  log.note(io::concat("Candidates come from ", io::counted(proteins.size(), "protein"), " in ",
                      options.fasta.filename().string(), ", digested with ", options.enzyme, ", with up to ",
                      io::counted(std::max(options.missed_cleavages, 0), "missed cleavage"),
                      " and no modifications.",
                      decoys > 0 ? " Left out: " + io::counted(decoys, "decoy") + "." : ""));
}

void add_identifications(const std::filesystem::path& path, PeptideIndex& index, io::Log& log) {
  std::map<std::string, PeptideIndex::Entry> known;
  std::size_t ambiguous = 0;
  for (const IdentifiedPeptide& peptide : read_id_xml(path)) {
    auto entry = known.find(peptide.sequence);
    if (entry == known.end()) {
      const bool plain = std::ranges::all_of(peptide.sequence, [](char c) { return c >= 'A' && c <= 'Z'; });
      const auto mass = plain ? peptide_mass(peptide.sequence) : modified_peptide_mass(peptide.sequence);
      if (!mass && plain) {
        ++ambiguous;
        continue;
      }
      if (!mass)
        throw io::Error(io::ErrorKind::Corrupt, path,
                        io::concat("line ", peptide.line, ": OpenMS cannot work out the mass of the peptide ",
                                   io::excerpt(peptide.sequence), ". Check its residues and modifications."));
      entry = known.emplace(peptide.sequence, PeptideIndex::Entry{*mass, index.keep(peptide.sequence)}).first;
      index.add(entry->second);
    }
    for (const std::string& protein : peptide.proteins)
      index.add({entry->second.mass, entry->second.sequence, index.add_protein(protein)});
  }
  if (known.empty())
    throw io::Error(io::ErrorKind::Empty, path,
                    "the file holds no identified peptide, apart from decoys. Check how it was filtered.");
  if (ambiguous > 0)
    log.tally("peptides_without_mass",
              "Identified peptides with X, B or Z have no single mass and were left out.", path, ambiguous);
  log.note(io::concat("Candidates come from ", io::counted(known.size(), "peptide"), " in ",
                      path.filename().string(), ": the best hit of each spectrum, whatever its score."));
}

std::vector<Ion> parse_adducts(const std::vector<std::string>& names) {
  std::vector<Ion> ions;
  for (const std::string& name : names) {
    const auto ion = parse_ion(name);
    if (!ion)
      throw io::Error(io::ErrorKind::IllegalParameter,
                      io::concat("`adducts`: ", io::excerpt(name),
                                 " is not an ion. Write one such as [M+H]+, [2M+Na]+ or [M-H]-."));
    if (std::ranges::find(ions, ion->name, &Ion::name) == ions.end())
      ions.push_back(*ion);
  }
  return ions;
}

}  // namespace

std::shared_ptr<const References> load_references(const ReferenceOptions& options, io::Log& log) {
  const auto references = std::make_shared<References>();
  references->adducts = parse_adducts(options.adducts);
  references->contaminants =
      options.contaminants.empty() ? built_in_contaminants() : read_compounds(options.contaminants, log);
  if (!options.mass_table.empty()) {
    references->compounds = read_compounds(options.mass_table, log);
    const auto as_mz =
        static_cast<std::size_t>(std::ranges::count_if(references->compounds, &Compound::is_mz));
    log.note(io::concat("Candidates come from ", options.mass_table.filename().string(), ": ",
                        io::counted(as_mz, "ion"), " by m/z and ",
                        io::counted(references->compounds.size() - as_mz, "neutral compound"), "."));
  } else if (!options.adducts.empty()) {
    log.warn("adducts_unused", "`adducts` has no effect without `mass_table`.");
  }
  if (!options.fasta.empty())
    add_fasta(options, references->peptides, log);
  if (!options.identifications.empty())
    add_identifications(options.identifications, references->peptides, log);
  references->peptides.finish();
  return references;
}

}  // namespace multipfa::annotate
