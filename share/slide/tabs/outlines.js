// The classes, and the list of the outlines that were drawn.

function allClasses() { return [...givenClasses, ...work().classes]; }

/**
 * @param {string} none what no class is called
 * @returns {[string, string][]}
 */
function classOptions(none) {
  return [['', none], ...allClasses().map(name => /** @type {[string, string]} */ ([name, name]))];
}

/** @param {string} name */
function folded(name) { return name.toLowerCase().replace(/\s/g, ''); }

/**
 * Whether one slip of the hand turns one into the other. Numbers and signs tell classes apart on purpose.
 * @param {string} one
 * @param {string} other
 */
function looksLikeTypo(one, other) {
  const withoutALetter =
      (/** @type {string} */ name) => [...name]
                                          .map((_, at) => name.slice(0, at) + name.slice(at + 1))
                                          .concat(name);
  const [a, b] = [one, other].map(folded);
  return Math.min(a.length, b.length) > 3 && a.replace(/[a-z]/g, '') === b.replace(/[a-z]/g, '') &&
      withoutALetter(a).some(short => withoutALetter(b).includes(short));
}

function addClass() {
  const name = byId('class-name').value.trim();
  if (name === '')
    return say('Type the name of the class first.', 'error');
  const [same, alike] = [
    allClasses().find(other => folded(other) === folded(name)),
    allClasses().find(other => looksLikeTypo(other, name))
  ];
  if (!same && allClasses().length >= run.mostClasses)
    return say(`There can be at most ${run.mostClasses} classes.`, 'error');
  byId('class-name').value = '';
  view.class = same || name;
  view.tool = view.tab === 'outlines' ? 'outline' : 'classify';
  edit(`add the class ${name}`, next => same || next.classes.push(name));
  if (same)
    say(`The class ${same} is there already, and is chosen.`);
  else if (alike)
    say(`${name} is a new class beside ${alike}. If that is a typo, undo it.`, 'warning');
}

/**
 * The name of another class merges the two, and no name removes it with its outlines.
 * @param {string} name
 * @param {string} typed
 */
function renameClass(name, typed) {
  const renamed = allClasses().find(other => other !== name && folded(other) === folded(typed)) || typed;
  view.class = view.class === name ? renamed : view.class;
  edit(`${renamed ? 'rename' : 'remove'} the class ${name}`, next => {
    next.classes = [...new Set(next.classes.map(other => other === name ? renamed : other))].filter(
        other => other && !givenClasses.includes(other));
    if (next.draft && next.draft.class === name)
      next.draft = renamed ? {...next.draft, class: renamed} : null;
    for (const own of next.slides) {
      own.outlines = own.outlines.filter(outline => renamed || outline.class !== name);
      for (const part of [...Object.values(own.pieces), ...own.splits, ...own.outlines])
        part.class = part.class === name ? renamed : part.class;
    }
  });
}

/** Two tabs share the one list. */
function showClasses() {
  const host = byId(`panel-${view.tab}`).querySelector('.classes');
  if (host && byId('class-box').parentNode !== host)
    host.append(byId('class-box'));
  byId('class-name').placeholder =
      view.tab === 'outlines' ? 'A new class, such as tumour' : 'A class, if no table gives one';
  setRows('classes', 'class-row', allClasses(), (row, name) => {
    const [choose, field, remove] = ['choose', 'name', 'remove'].map(part => partOf(row, part));
    choose.checked = name === view.class;
    choose.onchange = () => {
      view.class = name;
      edit(
          'the class of the outline', ({draft}) => draft && draft.tool === 'outline' && (draft.class = name));
    };
    partOf(row, 'swatch').style.background = classColour(name);
    setText(field, name);
    field.readOnly = remove.disabled = givenClasses.includes(name);
    field.title = field.readOnly ? 'This class comes from a file of the run.' : '';
    field.onchange = () => field.value.trim() ? renameClass(name, field.value.trim()) : show();
    remove.onclick = () => renameClass(name, '');
  });
}

function showOutlinesPanel() {
  const drawn =
      shownSlides().flatMap(slide => workOn(slide).outlines.map((outline, at) => ({slide, outline, at})));
  setRows('outlines', 'outline-row', drawn, (row, {slide, outline, at}) => {
    const [find, menu] = [partOf(row, 'find'), partOf(row, 'class')];
    partOf(row, 'swatch').style.background = classColour(outline.class);
    find.textContent = `Outline ${at + 1}${onSlide(slide)}`;
    find.onclick = () => {
      viewers.slides.showsWhole = false;
      const [left, top, width, height] =
          boxAround(outline.corners.map(corner => moved(corner, slidePlaces()[slide.index])));
      viewers.slides.frame([left - width / 2, top - height / 2, 2 * width, 2 * height]);
      viewers.slides.draw();
    };
    setOptions(menu, classOptions('erased'), outline.class);
    menu.onchange = () =>
        edit('the class of an outline', next => next.slides[slide.index].outlines[at].class = menu.value);
    partOf(row, 'remove').onclick = () =>
        edit('remove an outline', next => next.slides[slide.index].outlines.splice(at, 1));
  });
}

function setUpClasses() {
  byId('panel-outlines').querySelectorAll('.classes')[0].append(byId('class-box'));
  byId('add-class').onclick = addClass;
  byId('class-name').onkeydown = event => event.key !== 'Enter' || (addClass(), false);
}
