cwlVersion: v1.2
class: Workflow
doc: Labels a tissue microarray from its map, and finds the markers between the classes of a clinical table.
requirements:
  MultipleInputFeatureRequirement: {}
inputs:
  slide:
    type: File
    secondaryFiles: [^.ibd?]
  map: File
  clinical: File
steps:
  label:
    run: MultiPFALabels.cwl
    in:
      in: slide
      in_map: map
      out: {default: labels.tsv}
      out_report: {default: slide.html}
    out: [out_file, out_report_file]
  test:
    run: MultiPFA.cwl
    in:
      in: {source: [slide], linkMerge: merge_flattened}
      in_labels: {source: [label/out_file, clinical], linkMerge: merge_flattened}
      out_molecules: {default: markers.tsv}
      out_report: {default: report.html}
    out: [out_molecules_file, out_report_file]
outputs:
  labels: {type: "File?", outputSource: label/out_file}
  page: {type: "File?", outputSource: label/out_report_file}
  markers: {type: "File?", outputSource: test/out_molecules_file}
  report: {type: "File?", outputSource: test/out_report_file}
