/* global document */
// An exported page has no server to sort it, so its headings become buttons.
const table = document.querySelector('main > .listing > table');
const headings = [...table.tHead.rows[0].cells];
const { compare } = new Intl.Collator(undefined, { numeric: true });

const KEYS = {
  name: () => 0,
  description: (row) => row.querySelector('.description').textContent,
  size: (row) => Number(row.querySelector('.size data')?.value ?? -1),
  date: (row) => Date.parse(row.querySelector('.date time').dateTime),
};

function sortBy(heading) {
  const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
  for (const other of headings) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', sign === 1 ? 'ascending' : 'descending');

  const entries = Array.from(table.querySelectorAll('.item'), (row) => {
    const link = row.querySelector('.entry');
    return { row, name: link.textContent, isFolder: link.matches('.i-folder'), key: KEYS[heading.className](row) };
  });
  const byKey = (a, b) => (typeof a === 'number' ? a - b : compare(a, b));
  entries.sort((a, b) => b.isFolder - a.isFolder || sign * (byKey(a.key, b.key) || compare(a.name, b.name)));

  const batches = Array.from(table.querySelectorAll('.batch'), (batch) => [batch, batch.rows.length]);
  for (const [batch, length] of batches) batch.replaceChildren(...entries.splice(0, length).map(({ row }) => row));
  table.dispatchEvent(new Event('sorted', { bubbles: true }));
}

for (const heading of headings) {
  const button = document.createElement('button');
  button.textContent = heading.textContent;
  button.addEventListener('click', () => sortBy(heading));
  heading.replaceChildren(button);
}
