#pragma once

#include <QByteArray>
#include <bit>
#include <string>
#include <vector>

namespace multipfa::report::html {

/// An array in Base64, which the page reads as the typed array of the same kind.
template <typename Number>
std::string packed(const std::vector<Number>& values) {
  static_assert(std::endian::native == std::endian::little);
  const auto* bytes = reinterpret_cast<const char*>(values.data());
  return QByteArray::fromRawData(bytes, static_cast<int>(values.size() * sizeof(Number)))
      .toBase64()
      .toStdString();
}

}  // namespace multipfa::report::html
