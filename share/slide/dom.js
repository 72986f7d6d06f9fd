// Fills the page's elements. Names only ever become values and text nodes.

/**
 * As an input, whose members cover those that we use of every other element.
 * @param {string} id
 */
function byId(id) { return /** @type {HTMLInputElement} */ (document.getElementById(id)); }

/**
 * @param {Element} row
 * @param {string} className
 */
function partOf(row, className) {
  return /** @type {HTMLInputElement} */ (row.querySelector(`.${className}`));
}

/**
 * @param {string} tag
 * @param {object} properties
 * @param {(Node|string)[]} children
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * @param {Element} parent
 * @param {Node[]} children
 */
function setChildren(parent, children) {
  parent.textContent = '';
  children.forEach(child => parent.append(child));
}

/**
 * @param {HTMLInputElement} menu
 * @param {[string|number, string][]} options each one's value and text
 * @param {string|number} chosen
 */
function setOptions(menu, options, chosen) {
  const key = JSON.stringify(options);
  if (menu.dataset.options !== key)
    setChildren(menu, options.map(([value, text]) => element('option', {value}, text)));
  menu.dataset.options = key;
  menu.value = String(chosen);
}

/**
 * The field whose last key is being handled. It keeps its spaces, and may be empty.
 * @type {EventTarget|null}
 */
let typedField = null;

/**
 * @param {HTMLInputElement} field
 * @param {string} text
 */
function setText(field, text) {
  if (field !== typedField && field.value !== text)
    field.value = text;
}

/**
 * Keeps the rows that there are, and with them the focus.
 * @template Item
 * @param {string} id
 * @param {string} template
 * @param {Item[]} items
 * @param {(row: HTMLElement, item: Item, index: number) => void} fill
 */
function setRows(id, template, items, fill) {
  const parent = byId(id);
  const {content} = /** @type {HTMLTemplateElement} */ (document.getElementById(template));
  while (parent.children.length > items.length)
    parent.children[items.length].remove();
  while (parent.children.length < items.length)
    parent.append(content.cloneNode(true));
  items.forEach((item, index) => fill(/** @type {HTMLElement} */ (parent.children[index]), item, index));
}

/**
 * @param {HTMLInputElement} field
 * @param {(text: string) => void} take gets the text after every key
 */
function onTyping(field, take) {
  field.oninput = () => {
    typedField = field;
    take(field.value.trim());
    typedField = null;
  };
  field.onblur = () => setTimeout(show);
}

/**
 * @param {string} id of a hidden file input
 * @param {(file: File) => void} take
 */
function onFile(id, take) {
  const input = byId(id);
  input.onchange = () => {
    const [file] = input.files || [];
    // So that the same file can be chosen again.
    input.value = '';
    if (file)
      take(file);
  };
}

/**
 * @param {number} count
 * @param {string} one
 */
function counted(count, one, several = `${one}s`) {
  return `${count.toLocaleString('en')} ${count === 1 ? one : several}`;
}

/**
 * Names mostly differ at their ends.
 * @param {string} text
 * @param {number} letters
 */
function shortened(text, letters) { return text.length > letters ? `…${text.slice(1 - letters)}` : text; }

/** @param {string[]} items */
function listed(items) {
  return items.length > 4 ? `${items.slice(0, 3).join(', ')} and ${items.length - 3} more` : items.join(', ');
}

/**
 * @param {string} text
 * @param {string} ending
 * @returns the name of the file
 */
function download(text, ending) {
  const name = slides.length === 1 ? `${slides[0].name}_${ending}` : ending;
  element('a', {href: URL.createObjectURL(new Blob([text])), download: name}).click();
  return name;
}
