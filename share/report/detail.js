// The evidence for one molecule: its stretch of spectrum, its value in each unit and its ion image.

function showDetail(host, comparison, row) {
  host.selectAll('*').remove();
  host.append('h3').text(`m/z ${mzText(row.mz)}: ${verdictText(row, comparison)}`);
  const figures = host.append('div').attr('class', 'figures');
  const addNote = text => host.append('p').attr('class', 'note').text(text);
  const held = evidenceOf(row);
  if (report.imageProblem)
    addNote(`There are no ion images, because a spectrum could not be read: ${report.imageProblem}`);
  else if (report.images && row.feature in report.images.ions)
    addIonImage(figures, comparison, row);
  else if (report.images)
    addNote(`The report has room for ${
        Object.keys(report.images.ions)
            .length} ion images. To see this one, run again with its mass in -report:mz.`);
  const size = report.spectra && report.classes.length <= 4 ? 'third' : 'wide';
  if (report.spectra)
    addSpectrumStretch(figures, comparison, row, held ? held.windows : [], size);
  if (held)
    unitPicture()(figures, comparison, row, held.values, size);
  else
    addNote(`The report has room for the unit values of ${report.units.features.length} ${
        report.noun}s. To see this one, run again with its mass in -report:mz.`);
  const test = `Z ${row.p < 1e-289 ? 'beyond 36' : fixed(row.z, 1)}, p ${pText(row.p)}` +
      (report.errorRateHolds ?
           `, estimated share of false discoveries in the list down to this row ${shareText(row.fdp)}` :
           '');
  addNote(`${[...(Number.isNaN(row.z) ? [] : [test]), ...remarksOn(row, comparison)].join('; ')}`);
}
