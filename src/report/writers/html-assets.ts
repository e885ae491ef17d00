export const STYLE = `
:root { color-scheme: light dark; --ink: #1f2328; --soft: #59636e; --paper: #fff; --rule: #d1d9e0; --band: #f3f5f8; --link: #0b5cad; --alarm: #c4162a; }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --soft: #a2adb9; --paper: #11161d; --rule: #39424d; --band: #1b222b; --link: #6cb2ff; --alarm: #ff8585; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 84rem; padding: 1.5rem 1rem 3rem; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.5rem; line-height: 1.25; margin: 0 0 1rem; }
h2 { font-size: 1.2rem; margin: 2.2rem 0 0.6rem; }
h3 { font-size: 1rem; }
a { color: var(--link); }
pre { background: var(--band); padding: 0.7rem 1rem; overflow-x: auto; }
dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 0.3rem 1.2rem; }
dt { color: var(--soft); }
dd { margin: 0; }
.wide { overflow-x: auto; margin: 1rem 0; }
.caption, figcaption { color: var(--soft); font-size: 0.9rem; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; border-block: 2px solid var(--ink); }
th, td { padding: 0.25rem 0.5rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid var(--ink); vertical-align: bottom; }
td { white-space: nowrap; }
td.long { min-width: 17rem; white-space: normal; }
tbody tr:nth-child(even) { background: var(--band); }
.number { text-align: right; }
.best, .alarm { font-weight: 700; }
.alarm { color: var(--alarm); }
button { all: unset; cursor: pointer; }
button:focus-visible { outline: 2px solid var(--link); }
th[aria-sort=ascending] button::after { content: " ↑"; }
th[aria-sort=descending] button::after { content: " ↓"; }
.lead { font-size: 1.1rem; max-width: 62rem; border-left: 3px solid var(--link); padding-left: 0.8rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 32rem), 1fr)); gap: 1rem; margin: 1rem 0; }
figure { display: grid; grid-row: span 2; grid-template: subgrid / minmax(0, 1fr); row-gap: 0.4rem; margin: 0; padding: 0.7rem; border: 1px solid var(--rule); border-radius: 6px; }
figure.whole { grid-column: 1 / -1; }
figure .wide { margin: 0; }
figure svg { display: block; margin: 0 auto; max-width: 100%; min-width: calc(var(--width) * 0.7); height: auto; }
figcaption button { color: var(--link); text-decoration: underline; white-space: nowrap; }
details { border-top: 1px solid var(--rule); padding: 0.5rem 0; }
summary { cursor: pointer; }
details[open] > summary { font-weight: 700; }
@media (max-width: 40rem) { h1 { font-size: 1.1rem; } dl { display: block; } dd { margin-bottom: 0.5rem; } }
@page { margin: 14mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  table { font-size: 7pt; }
  th, td { padding: 0.15rem 0.25rem; }
  td:not(.number) { white-space: normal; }
  td.long, figure svg { min-width: 0; }
  .wide { overflow: visible; }
  .figures, figure { display: block; }
  figure { margin-bottom: 1rem; }
  figure, tr { break-inside: avoid; }
  figure svg { max-height: 22cm; }
  h2, summary, .caption { break-after: avoid; }
  figcaption button, details:not([open]) { display: none; }
}
`;

/** Sorts a table by the heading that is clicked, with empty cells last; and saves a picture. */
export const SCRIPT = `
function sortBy(heading) {
  const body = heading.closest('table').tBodies[0];
  const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
  for (const other of heading.parentNode.children) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
  const numeric = heading.classList.contains('number');
  const keyOf = (row) => {
    const cell = row.cells[heading.cellIndex];
    const text = cell.dataset.value ?? cell.textContent;
    return numeric ? parseFloat(text.replace(/[,<>]/g, '')) : text;
  };
  const isEmpty = (key) => key === '' || key === '-' || Number.isNaN(key);
  const order = (a, b) => (numeric ? a - b : a.localeCompare(b, 'en', { numeric: true }));
  const rows = [...body.rows].map((row) => [keyOf(row), row]);
  rows.sort(([a], [b]) => (isEmpty(a) || isEmpty(b) ? isEmpty(a) - isEmpty(b) : sign * order(a, b)));
  for (const [, row] of rows) body.append(row);
}
function save(figure) {
  const link = document.createElement('a');
  const svg = new XMLSerializer().serializeToString(figure.querySelector('svg'));
  link.href = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  link.download = figure.dataset.name + '.svg';
  link.click();
}
document.addEventListener('click', ({ target }) => {
  if (target.closest('th')) sortBy(target.closest('th'));
  if (target.closest('figcaption button')) save(target.closest('figure'));
});
`;
