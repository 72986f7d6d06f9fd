#include "id_xml.h"

#include <QFile>
#include <QXmlStreamReader>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <map>
#include <memory>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"

namespace multipfa::annotate {
namespace {

class IdXmlReader {
 public:
  IdXmlReader(const std::filesystem::path& path, QIODevice& file) : path_(path), xml_(&file) {}

  std::vector<IdentifiedPeptide> read() {
    while (!xml_.atEnd()) {
      xml_.readNext();
      if (xml_.isDTD())
        fail(io::ErrorKind::Parse,
             "it has a DOCTYPE, which idXML never has and whose entities are not followed");
      if (xml_.isStartElement())
        start_element();
      if (xml_.isEndElement())
        end_element();
    }
    if (xml_.error() == QXmlStreamReader::PrematureEndOfDocumentError)
      fail(io::ErrorKind::Corrupt, "the file is cut short");
    if (xml_.hasError())
      fail(depth_ == 0 ? io::ErrorKind::Parse : io::ErrorKind::Corrupt,
           io::concat("this is not well-formed XML (", xml_.errorString().toStdString(), ")"));
    return std::move(peptides_);
  }

 private:
  struct Hit {
    IdentifiedPeptide peptide;
    /// Higher is better.
    double score = 0;
    bool decoy = false;
  };

  [[noreturn]] void fail(io::ErrorKind kind, const std::string& cause) const {
    throw io::Error(kind, path_,
                    io::concat("line ", xml_.lineNumber(), ": ", cause, ". Export the idXML again."));
  }

  bool is(const char* element) const { return xml_.name() == QLatin1String(element); }
  QString attribute(const char* name) const {
    return xml_.attributes().value(QLatin1String(name)).toString();
  }

  void start_element() {
    if (depth_ == 0 && !is("IdXML"))
      fail(io::ErrorKind::Parse,
           io::concat("this is not idXML but XML of the kind <", xml_.name().toString().toStdString(), ">"));
    if (++depth_ > io::limits::kXmlDepth)
      fail(io::ErrorKind::Corrupt, "its elements are nested too deeply");
    if (is("ProteinHit")) {
      accessions_[attribute("id")] = attribute("accession").toStdString();
    } else if (is("PeptideIdentification")) {
      const QString order = attribute("higher_score_better");
      higher_is_better_ = order != QLatin1String("false") && order != QLatin1String("0");
    } else if (is("PeptideHit")) {
      hits_.push_back(read_hit());
    } else if (!hits_.empty() && attribute("name") == QLatin1String("target_decoy")) {
      hits_.back().decoy = attribute("value") == QLatin1String("decoy");
    }
  }

  Hit read_hit() const {
    Hit hit{{attribute("sequence").toStdString(), {}, xml_.lineNumber()}};
    if (hit.peptide.sequence.empty())
      fail(io::ErrorKind::Corrupt, "a PeptideHit has no sequence");
    bool is_number = false;
    const double score = attribute("score").toDouble(&is_number);
    if (!is_number)
      fail(io::ErrorKind::Corrupt, "the score of a PeptideHit is not a number");
    hit.score =
        std::isnan(score) ? -std::numeric_limits<double>::infinity() : (higher_is_better_ ? score : -score);
    for (const QString& id : attribute("protein_refs").split(QLatin1Char(' '), Qt::SkipEmptyParts)) {
      const auto protein = accessions_.find(id);
      if (protein == accessions_.end())
        fail(io::ErrorKind::Corrupt, io::concat("a PeptideHit names the protein '", id.toStdString(),
                                                "', which the file does not list"));
      hit.peptide.proteins.push_back(protein->second);
    }
    return hit;
  }

  void end_element() {
    --depth_;
    if (!is("PeptideIdentification"))
      return;
    double best = -std::numeric_limits<double>::infinity();
    for (const Hit& hit : hits_)
      best = std::max(best, hit.score);
    for (Hit& hit : hits_) {
      if (hit.score == best && !hit.decoy)
        peptides_.push_back(std::move(hit.peptide));
    }
    hits_.clear();
  }

  const std::filesystem::path& path_;
  QXmlStreamReader xml_;
  std::size_t depth_ = 0;
  bool higher_is_better_ = true;
  std::map<QString, std::string> accessions_;
  std::vector<Hit> hits_;
  std::vector<IdentifiedPeptide> peptides_;
};

}  // namespace

std::vector<IdentifiedPeptide> read_id_xml(const std::filesystem::path& path) {
  io::require_input(path);
  // Opened by its bytes, since Qt would recode a name that is not in the locale's encoding.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> handle(std::fopen(path.c_str(), "rb"), std::fclose);
  QFile file;
  if (!handle || !file.open(handle.get(), QIODevice::ReadOnly))
    throw io::Error(io::ErrorKind::Unreadable, path, "the file cannot be read. Check its permissions.");
  return IdXmlReader(path, file).read();
}

}  // namespace multipfa::annotate
