#include "markup/xml_source.h"

#include "faults.h"

namespace multipfa::spectra {

void parse_xml(const DocumentSource& source, io::XmlHandler& handler) {
  using Fault = io::XmlError::Fault;
  io::XmlReader reader(source.path, handler, source.encoding);
  reader.expect_large_document();
  try {
    io::read_xml_file(source.path, reader, source.progress);
  } catch (const io::XmlError& error) {
    if (error.fault == Fault::UnknownEncoding)
      fail(io::ErrorKind::Parse, "its text encoding is not known. Save the file as UTF-8.");
    if (error.fault == Fault::Doctype)
      fail(io::ErrorKind::Parse,
           "the file has a DOCTYPE, which files of spectra do not use. XML entities and external references "
           "are never followed. Remove the DOCTYPE, or export the data again.");
    if (error.fault == Fault::OverLimit || error.line == 0)
      fail_damaged(error.cause, '.');
    if (error.fault == Fault::CutShort && reader.started())
      fail_damaged("the file is cut short at line ", error.line, '.');
    const io::ErrorKind kind = reader.started() ? io::ErrorKind::Corrupt : io::ErrorKind::Parse;
    const std::string message =
        reader.started()
            ? io::concat("at line ", error.line, ", ", error.cause, ". Export or copy the data again.")
            : "this is not an imzML or mzML file, nor other sound XML. Export the spectra again.";
    if (error.fault == Fault::BadByte)
      throw XmlByteError(kind, message);
    fail(kind, message);
  }
}

}  // namespace multipfa::spectra
