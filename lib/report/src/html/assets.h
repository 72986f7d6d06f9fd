#pragma once

/// The files of share/report and the plotting library, as they were at build time.
namespace multipfa::report::html::assets {

/// Has a `{{name}}` for each part that write_html_report fills in.
extern const char* const kPage;
extern const char* const kStyles;
extern const char* const kScripts;
extern const char* const kD3;
extern const char* const kD3Licences;

}  // namespace multipfa::report::html::assets
