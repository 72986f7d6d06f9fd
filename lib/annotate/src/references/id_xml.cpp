#include "id_xml.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <sstream>

#include "multipfa/io/exact_number.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/xml_reader.h"

namespace multipfa::annotate {
namespace {

class IdXmlReader : public io::XmlHandler {
 public:
  explicit IdXmlReader(const std::filesystem::path& path) : path_(path) {}

  void start(const io::XmlElement& element) override {
    line_ = element.line;
    if (element.depth == 1 && element.name != "IdXML")
      fail(io::ErrorKind::Parse, io::concat("this is not idXML but XML of the kind <", element.name, ">"));
    if (element.name == "ProteinHit") {
      accessions_[std::string(element.attribute("id"))] = element.attribute("accession");
    } else if (element.name == "PeptideIdentification") {
      const std::string_view order = element.attribute("higher_score_better");
      higher_is_better_ = order != "false" && order != "0";
    } else if (element.name == "PeptideHit") {
      hits_.push_back(read_hit(element));
    } else if (!hits_.empty() && element.attribute("name") == "target_decoy") {
      hits_.back().decoy = element.attribute("value") == "decoy";
    }
  }

  void end(std::string_view name) override {
    if (name != "PeptideIdentification")
      return;
    double best = -std::numeric_limits<double>::infinity();
    for (const Hit& hit : hits_)
      best = std::max(best, hit.score);
    for (Hit& hit : hits_) {
      if (hit.score == best && !hit.decoy)
        peptides.push_back(std::move(hit.peptide));
    }
    hits_.clear();
  }

  std::vector<IdentifiedPeptide> peptides;

 private:
  struct Hit {
    IdentifiedPeptide peptide;
    /// Higher is better.
    double score = 0;
    bool decoy = false;
  };

  [[noreturn]] void fail(io::ErrorKind kind, const std::string& cause) const {
    throw io::Error(kind, path_, io::concat("line ", line_, ": ", cause, ". Export the idXML again."));
  }

  Hit read_hit(const io::XmlElement& element) const {
    Hit hit{{std::string(element.attribute("sequence")), {}, static_cast<long long>(line_)}};
    if (hit.peptide.sequence.empty())
      fail(io::ErrorKind::Corrupt, "a PeptideHit has no sequence");
    const auto score = io::parse_exactly<double>(io::trimmed(element.attribute("score")));
    if (!score)
      fail(io::ErrorKind::Corrupt, "the score of a PeptideHit is not a number");
    hit.score = std::isnan(*score) ? -std::numeric_limits<double>::infinity()
                                   : (higher_is_better_ ? *score : -*score);
    std::istringstream ids{std::string(element.attribute("protein_refs"))};
    for (std::string id; ids >> id;) {
      const auto protein = accessions_.find(id);
      if (protein == accessions_.end())
        fail(io::ErrorKind::Corrupt,
             io::concat("a PeptideHit names the protein '", id, "', which the file does not list"));
      hit.peptide.proteins.push_back(protein->second);
    }
    return hit;
  }

  const std::filesystem::path& path_;
  std::size_t line_ = 0;
  bool higher_is_better_ = true;
  std::map<std::string, std::string> accessions_;
  std::vector<Hit> hits_;
};

}  // namespace

std::vector<IdentifiedPeptide> read_id_xml(const std::filesystem::path& path) {
  io::require_input(path);
  IdXmlReader handler(path);
  io::XmlReader reader(path, handler);
  try {
    io::read_xml_file(path, reader);
  } catch (const io::XmlError& error) {
    if (!reader.started() && error.fault != io::XmlError::Fault::Doctype)
      throw io::Error(io::ErrorKind::Parse, path, "this is not well-formed XML. Export the idXML again.");
    throw io::Error(reader.started() ? io::ErrorKind::Corrupt : error.kind(), error.what());
  }
  return std::move(handler.peptides);
}

}  // namespace multipfa::annotate
