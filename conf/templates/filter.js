/* global document */
// Names are read from the page as text. None is ever written into a script or parsed as HTML.
const listing = document.querySelector('main > .listing');
const toolbar = document.querySelector('main > .toolbar');
const field = toolbar.querySelector('input');
const links = listing.getElementsByClassName('entry');

/** Blind to case and to accents. */
const fold = (text) => text.normalize('NFD').replace(/[\u0300-\u036f]/g, '').toLowerCase();

let known;
/** Read when first needed, so that loading costs nothing. A tree's folders come before their contents. */
function allEntries() {
  return (known ??= Array.from(links, (link) => ({ link, item: link.closest('.item'), name: fold(link.textContent) })));
}

/** In a tree, a match needs the folders that lead to it. */
function withFolders(matches) {
  const shown = new Set();
  for (let { item } of matches) {
    for (; item && !shown.has(item); item = item.parentElement.closest('.item')) shown.add(item);
  }
  return shown;
}

let openBefore;
function unfold(isFiltering) {
  const folders = [...listing.querySelectorAll('.item > details')];
  openBefore ??= new Set(folders.filter((folder) => folder.open));
  for (const folder of folders) folder.open = isFiltering ? !folder.parentElement.hidden : openBefore.has(folder);
  if (!isFiltering) openBefore = undefined;
}

/**
 * A batch that is out of view is not laid out, and takes its height from its count. Each is replaced by a copy, since a
 * browser would lay out all that were in view before, and those are many after a filter has shrunk them.
 */
function renewBatches() {
  for (const old of listing.querySelectorAll('.batch, .cards, .pictures')) {
    const batch = old.cloneNode();
    const count = [...old.children].filter((item) => !item.hidden).length;
    batch.classList.toggle('emptied', count === 0);
    batch.style.setProperty('--shown', count);
    batch.append(...old.children);
    old.replaceWith(batch);
  }
}

/** Thousands of changes are cheap while the listing is off the page. */
function offPage(change) {
  const [focused, next] = [document.activeElement, listing.nextSibling];
  listing.remove();
  change();
  next.before(listing);
  focused.focus();
}

let matches = [];
function filter() {
  const words = fold(field.value).split(/\s+/).filter(Boolean);
  const entries = allEntries();
  matches = entries.filter(({ name }) => words.every((word) => name.includes(word)));
  const shown = withFolders(matches);
  offPage(() => {
    for (const { item } of entries) item.hidden = !shown.has(item);
    unfold(words.length > 0);
    renewBatches();
  });
  const count = `${matches.length.toLocaleString('en')} of ${entries.length.toLocaleString('en')}`;
  toolbar.querySelector('.matches').textContent = words.length > 0 ? count : '';
  listing.querySelector('.unmatched').hidden = matches.length > 0;
}

/** The arrow keys go through the entries that are shown, and up from the first to the filter. */
function moveFocus(from, step) {
  const stops = [field, ...links];
  for (let at = stops.indexOf(from) + step; stops[at]; at += step) {
    if (!stops[at].closest('[hidden], details:not([open])')) return stops[at].focus();
  }
}

function actionFor({ key, target }) {
  const isInField = target === field;
  const isOurs = isInField || target.matches('.entry');
  if (!isInField && (target.isContentEditable || target.matches('input, textarea, select'))) return undefined;
  if (key === '/' && !isInField) return () => (field.focus(), field.select());
  if (key === 'Escape' && field.value !== '') return () => ((field.value = ''), filter());
  if (key === 'Enter' && isInField && field.value !== '' && matches.length === 1) return () => matches[0].link.click();
  if (key === 'ArrowDown' && isOurs) return () => moveFocus(target, 1);
  if (key === 'ArrowUp' && isOurs) return () => moveFocus(target, -1);
  return undefined;
}

if (links.length > 0) {
  field.parentElement.hidden = false;
  field.addEventListener('input', filter);
  listing.addEventListener('sorted', renewBatches);
  document.addEventListener('keydown', (event) => {
    const action = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing) && actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
