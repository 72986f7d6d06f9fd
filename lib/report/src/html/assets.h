#pragma once

/// The files of share/report and the plotting library, as they were at build time.
namespace multipfa::report::html::assets {

/// Each page starts with share/page_head.html, and has a `{{name}}` for each part that its writer fills in.
extern const char* const kPage;
extern const char* const kStyles;
extern const char* const kScripts;
extern const char* const kD3;
extern const char* const kD3Licences;

/// Likewise from share/slide.
extern const char* const kSlidePage;
extern const char* const kSlideStyles;
extern const char* const kSlideScripts;

/// From share/classifier. Its scripts start with those of the report that draw and save a figure.
extern const char* const kClassifierPage;
extern const char* const kClassifierStyles;
extern const char* const kClassifierScripts;

}  // namespace multipfa::report::html::assets
