#include <QByteArray>
#include <QCryptographicHash>

#include "multipfa/io/bytes.h"

namespace multipfa::io {
namespace {

QByteArray borrowed(std::string_view bytes) {
  return QByteArray::fromRawData(bytes.data(), static_cast<int>(bytes.size()));
}

}  // namespace

std::string to_base64(std::string_view bytes) {
  return borrowed(bytes).toBase64().toStdString();
}

std::string from_base64(std::string_view text) {
  return QByteArray::fromBase64(borrowed(text)).toStdString();
}

std::string to_hex(std::string_view bytes) {
  return borrowed(bytes).toHex().toStdString();
}

std::string percent_encoded(std::string_view path) {
  return borrowed(path).toPercentEncoding("/").toStdString();
}

struct Checksum::State : QCryptographicHash {
  using QCryptographicHash::QCryptographicHash;
};

Checksum::Checksum(Kind kind)
    : state_(std::make_unique<State>(kind == Kind::Md5    ? QCryptographicHash::Md5
                                     : kind == Kind::Sha1 ? QCryptographicHash::Sha1
                                                          : QCryptographicHash::Sha256)) {}

Checksum::~Checksum() = default;

void Checksum::add(std::string_view bytes) {
  state_->addData(borrowed(bytes));
}

std::string Checksum::hex() const {
  return state_->result().toHex().toStdString();
}

}  // namespace multipfa::io
