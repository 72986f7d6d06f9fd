// The table of cores, and the choice of how the map lies. Names only ever become values and text nodes.

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function coreRow(core, changed) {
  const edit = (key, type, read) => {
    const input = element('input', {type, className: key, ariaLabel: key});
    input[type === 'checkbox' ? 'checked' : 'value'] = labelOf(core)[key];
    input.addEventListener('input', () => {
      state.edits[core][key] = read(input);
      row.querySelector('.kept').checked = labelOf(core).kept;
      changed();
    });
    return element('td', {}, input);
  };
  const typed = input => input.value.trim();
  const row = element(
      'tr', {}, edit('kept', 'checkbox', input => input.checked), edit('region', 'text', typed),
      edit('unit', 'text', typed), element('td', {}, String(slide.cores[core].pixels)));
  row.addEventListener('focusin', () => {
    state.chosen = core;
    [...row.parentNode.children].forEach(other => other.classList.toggle('chosen', other === row));
    changed();
  });
  return row;
}

function showCores(changed) {
  byId('cores').replaceChildren(...slide.cores.map((_, core) => coreRow(core, changed)));
}

function setUpMap(changed) {
  const menu = byId('naming');
  const choose = index => {
    menu.value = index;
    state.naming = slide.namings[index];
    // A typed name belongs to the place on the map, which has now moved. A dropped core stays dropped.
    state.edits = state.edits.map(({kept}) => kept === false ? {kept} : {});
    showCores(changed);
    changed();
  };
  byId('map').hidden = !slide.namings[0].name;
  if (slide.undecided)
    menu.append(element('option', {value: '', disabled: true, selected: true}, 'Choose…'));
  slide.namings.forEach(({name, strays, lost}, value) => {
    menu.append(element('option', {value}, `${name}: ${strays} off the map, ${lost} lost`));
  });
  menu.addEventListener('change', () => choose(menu.value));
  const moves = {
    'flip-x': ([swap, x, y]) => [swap, !x, y],
    'flip-y': ([swap, x, y]) => [swap, x, !y],
    'turn': ([swap, x, y]) => [!swap, !y, x],
  };
  for (const [id, move] of Object.entries(moves)) {
    byId(id).addEventListener('click', () => {
      const wanted = String(move((state.naming || slide.namings[0]).steps));
      choose(slide.namings.findIndex(({steps}) => String(steps) === wanted));
    });
  }
}
