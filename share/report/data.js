// Unpacks what the program wrote into the page.

const report = JSON.parse(document.getElementById('data').textContent);

/** Base64 as a typed array. */
function unpack(text, Type) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; ++i)
    bytes[i] = binary.charCodeAt(i);
  return new Type(bytes.buffer);
}

/** Makes a function of at most one argument remember its results. */
function remembering(compute) {
  const results = new Map();
  return key => {
    if (!results.has(key))
      results.set(key, compute(key));
    return results.get(key);
  };
}

/** A comparison's features: discoveries first, then the strongest of the rest. */
const rowsOf = remembering(({columns, patterns}) => {
  const [z, fdp, change, low, high] =
      ['z', 'fdp', 'change', 'low', 'high'].map(key => unpack(columns[key], Float32Array));
  const [mz, p] = ['mz', 'p'].map(key => unpack(columns[key], Float64Array));
  const flags = unpack(columns.flags, Uint8Array);
  const patternOf = patterns && unpack(patterns.ofRow, Uint32Array);
  const row = (feature, i) => ({
    feature,
    mz: mz[i],
    z: z[i],
    p: p[i],
    fdp: fdp[i],
    change: change[i],
    low: low[i],
    high: high[i],
    pattern: patterns ? patterns.texts[patternOf[i]] : '',
    name: report.annotations.names[feature],
    significant: (flags[i] & 1) !== 0,
    holds: (flags[i] & 2) !== 0,
    separated: (flags[i] & 4) !== 0,
    amongDetected: (flags[i] & 8) !== 0,
    oneClassLacks: (flags[i] & 16) !== 0,
    annotation: report.annotations.features[feature],
  });
  return Array.from(unpack(columns.feature, Uint32Array), row);
});

/** Any other question has one comparison, without a tested class or a baseline. */
function comparesPairs() { return report.question.kind === 'pairs'; }

function isAskedFor(row) { return report.asked.includes(row.feature); }

const unitValues = remembering(() => unpack(report.units.values, Float32Array));

/** A row's value in each unit, and the ends of its windows; null where the report had no room for them. */
function evidenceOf(row) {
  const place = report.units.features.indexOf(row.feature);
  if (place < 0)
    return null;
  const count = report.units.names.length;
  return {
    values: unitValues().subarray(place * count, (place + 1) * count),
    windows:
        inGroupsOf(2, Array.from(unpack(report.units.windows[place], Float32Array), end => row.mz + end)),
  };
}

function inGroupsOf(size, values) {
  return d3.range(0, values.length, size).map(at => Array.from(values.slice(at, at + size)));
}

const meanSpectra =
    remembering(() => ({
                  mz: unpack(report.spectra.mz, Float32Array),
                  intensities: report.spectra.intensities.map(text => unpack(text, Float32Array)),
                }));
