cwlVersion: v1.2
class: Workflow
doc: Makes a feature matrix from imzML or mzML files, and finds the markers in it.
inputs:
  spectra:
    type: File[]
    secondaryFiles: [^.ibd?]
  labels: File[]
  alpha: {type: double, default: 0.1}
steps:
  resample:
    run: MultiPFAMatrix.cwl
    in:
      in: spectra
      in_labels: labels
      out: {default: matrix.tsv}
    out: [out_file]
  test:
    run: MultiPFA.cwl
    in:
      in_matrix: {source: [resample/out_file], linkMerge: merge_flattened}
      stats_alpha: alpha
      out: {default: markers.tsv}
      out_report: {default: report.html}
      out_summary: {default: summary.json}
    out: [out_file, out_report_file, out_summary_file]
outputs:
  matrix: {type: "File?", outputSource: resample/out_file}
  markers: {type: "File?", outputSource: test/out_file}
  report: {type: "File?", outputSource: test/out_report_file}
  summary: {type: "File?", outputSource: test/out_summary_file}
