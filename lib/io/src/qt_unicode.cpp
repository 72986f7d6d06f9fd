#include <QString>

#include "multipfa/io/unicode.h"

namespace multipfa::io {
namespace {

QString letters_of(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<int>(text.size()));
}

}  // namespace

std::string case_folded(std::string_view text) {
  return letters_of(text).normalized(QString::NormalizationForm_KC).toCaseFolded().toStdString();
}

std::string markup_escaped(std::string_view text) {
  return letters_of(text).toHtmlEscaped().toStdString();
}

std::string printable(std::string_view text) {
  // The leading space keeps Qt from dropping a byte-order mark.
  QString letters = letters_of(' ' + std::string(text)).mid(1);
  for (QChar& letter : letters) {
    const auto code = letter.unicode();
    if ((code < ' ' && code != '\t' && code != '\n' && code != '\r') || code >= 0xFFFE)
      letter = QChar::ReplacementCharacter;
  }
  return letters.toStdString();
}

std::string from_utf16(std::u16string_view text) {
  return QString(reinterpret_cast<const QChar*>(text.data()), static_cast<int>(text.size())).toStdString();
}

}  // namespace multipfa::io
