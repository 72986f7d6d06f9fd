#pragma once

#include "arguments.h"
#include "multipfa/analysis/analysis.h"
#include "multipfa/annotate/annotate.h"

/// The options that lead from a matrix to annotated results.
namespace multipfa::tool {

Options annotation_inputs();
Options analysis_settings();

Options question_settings();
analysis::QuestionOptions question_options(const Arguments& arguments);

analysis::AnalysisOptions analysis_options(const Arguments& arguments);
annotate::ReferenceOptions reference_options(const Arguments& arguments);

}  // namespace multipfa::tool
