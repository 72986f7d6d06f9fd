#include "fasta.h"

#include "multipfa/io/error.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::annotate {
namespace {

/// False where the line holds anything but residues, stops, gaps and spaces.
bool append_residues(std::string& sequence, std::string_view line) {
  for (const char letter : line) {
    if (letter >= 'a' && letter <= 'z')
      sequence += static_cast<char>(letter - 'a' + 'A');
    else if ((letter >= 'A' && letter <= 'Z') || letter == '*')
      sequence += letter;
    else if (letter != ' ' && letter != '\t' && letter != '-')
      return false;
  }
  return true;
}

bool holds_nucleotides(const std::vector<Protein>& proteins) {
  // A short peptide may consist of A, C, G, T and N alone.
  constexpr std::size_t kTooLongForChance = 30;
  std::size_t letters = 0;
  for (const Protein& protein : proteins) {
    if (protein.sequence.find_first_not_of("ACGTUN") != std::string::npos)
      return false;
    letters += protein.sequence.size();
  }
  return letters >= kTooLongForChance;
}

}  // namespace

std::vector<Protein> read_fasta(const std::filesystem::path& path) {
  io::require_input(path);
  io::LineReader lines(path);
  std::vector<Protein> proteins;
  const auto fault = [&](io::ErrorKind kind, const std::string& message) {
    return io::Error(kind, path, io::concat("line ", lines.line(), ": ", message));
  };
  const auto require_sequence = [&] {
    if (!proteins.empty() && proteins.back().sequence.empty())
      throw fault(io::ErrorKind::Corrupt,
                  io::concat("the protein ", io::excerpt(proteins.back().accession),
                             " has no sequence. The FASTA may be cut short; copy it again."));
  };
  while (const auto next = lines.next()) {
    const std::string_view line = io::trimmed(*next);
    if (line.empty() || line.starts_with(';') || line.starts_with('#'))
      continue;
    if (line.starts_with('>')) {
      require_sequence();
      const std::string_view header = io::trimmed(line.substr(1));
      if (header.empty())
        throw fault(io::ErrorKind::Corrupt, "a protein has no name. Write one after the '>'.");
      proteins.push_back({std::string(header.substr(0, header.find_first_of(" \t"))), {}});
    } else if (proteins.empty()) {
      throw fault(io::ErrorKind::Parse,
                  "this is not a FASTA file, which starts with '>' and a protein's name.");
    } else if (!append_residues(proteins.back().sequence, line)) {
      throw fault(
          io::ErrorKind::Corrupt,
          io::concat("the sequence of ", io::excerpt(proteins.back().accession),
                     " has characters that are no amino acids: ", io::excerpt(line), ". Mend that line."));
    }
  }
  require_sequence();
  if (proteins.empty())
    throw io::Error(io::ErrorKind::Empty, path, "the FASTA holds no protein. Export it again.");
  if (holds_nucleotides(proteins))
    throw io::Error(io::ErrorKind::Incompatible, path,
                    "the sequences are DNA or RNA. Give a FASTA of proteins.");
  return proteins;
}

}  // namespace multipfa::annotate
