cwlVersion: v1.2
class: Workflow
doc: Trains and cross-validates a classifier on labelled spectra, and classifies new ones with it.
inputs:
  spectra:
    type: File[]
    secondaryFiles: [^.ibd?]
  labels: File[]
  new_spectra:
    type: File[]
    secondaryFiles: [^.ibd?]
steps:
  train:
    run: MultiPFAClassify.cwl
    in:
      in: spectra
      in_labels: labels
      out_model: {default: model.json}
      out_report: {default: accuracy.html}
    out: [out_model_file, out_report_file]
  apply:
    run: MultiPFAClassify.cwl
    in:
      in: new_spectra
      in_model: train/out_model_file
      out: {default: classes.tsv}
      out_report: {default: classes.html}
    out: [out_file, out_report_file]
outputs:
  model: {type: "File?", outputSource: train/out_model_file}
  accuracy: {type: "File?", outputSource: train/out_report_file}
  classes: {type: "File?", outputSource: apply/out_file}
  classes_report: {type: "File?", outputSource: apply/out_report_file}
