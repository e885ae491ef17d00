import { createHash } from 'node:crypto';
import { type Content, cellOf, type Document, type Part, type Picture, type Table } from '../document.ts';
import { SCRIPT, STYLE } from './html-assets.ts';
import { markupText } from './svg.ts';

/** A cell with more characters than this may wrap, but keeps a readable width. */
const LONG_CELL = 32;
/** A picture of more pixels than this takes a whole row. */
const WIDEST_IN_A_COLUMN = 720;

/** A document as one page that fetches nothing, and may run no script but its own. */
export async function renderHtml(document: Document): Promise<string> {
  const title = document.find((part) => part.kind === 'heading')?.text ?? 'rnsgate';
  const hash = createHash('sha256').update(SCRIPT).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<link rel="icon" href="data:,">
<title>${markupText(title)}</title>
<style>${STYLE}</style>
</head>
<body>
${await partsHtml(document)}
<script type="module">${SCRIPT}</script>
</body>
</html>
`;
}

async function partsHtml(parts: Document): Promise<string> {
  const pieces: string[] = [];
  for (const [i, part] of parts.entries()) {
    const isPicture = (offset: number): boolean => parts[i + offset]?.kind === 'picture';
    if (isPicture(0) && !isPicture(-1)) pieces.push('<div class="figures">');
    pieces.push(await partHtml(part));
    if (isPicture(0) && !isPicture(1)) pieces.push('</div>');
  }
  return pieces.filter(Boolean).join('\n');
}

function inline(content: Content): string {
  const { text, href } = cellOf(content);
  return href === undefined
    ? markupText(text)
    : `<a href="${markupText(encodeURI(href))}">${markupText(text)}</a>`;
}

async function partHtml(part: Part): Promise<string> {
  switch (part.kind) {
    case 'heading':
      return `<h${part.level ?? 1}>${markupText(part.text)}</h${part.level ?? 1}>`;
    case 'paragraph':
      return `<p${part.leads ? ' class="lead"' : ''}>${markupText(part.text)}</p>`;
    case 'facts': {
      const items = part.facts.map(
        ([label, ...lines]) =>
          `<dt>${markupText(label)}</dt><dd>${lines.map(markupText).join('<br>')}</dd>\n`,
      );
      return `<dl>\n${items.join('')}</dl>`;
    }
    case 'bullets':
      return `<ul>\n${part.items.map((item) => `<li>${inline(item)}</li>\n`).join('')}</ul>`;
    case 'code':
      return `<pre>${part.lines.map(markupText).join('\n')}</pre>`;
    case 'details':
      if (!part.title) return partsHtml(part.parts);
      return `<details${part.open ? ' open' : ''}><summary>${markupText(part.title)}</summary>\n${await partsHtml(part.parts)}\n</details>`;
    case 'picture':
      return pictureHtml(part);
    case 'table':
      return tableHtml(part);
    default:
      return '';
  }
}

async function pictureHtml({ name, caption, svg }: Picture): Promise<string> {
  const drawn = await svg();
  if (drawn === undefined) return '';
  const width = Number.parseInt(/ width="([^"]*)"/.exec(drawn)?.[1] ?? '0', 10);
  return `<figure data-name="${markupText(name)}" ${width > WIDEST_IN_A_COLUMN ? 'class="whole" ' : ''}style="--width: ${width}px">
<figcaption>${markupText(caption)} <button type="button">Save as SVG</button></figcaption>
<div class="wide">${drawn}</div>
</figure>`;
}

function tableHtml({ columns, rows, caption }: Table): string {
  if (rows.length === 0) return '';
  const classes = (kinds: Readonly<Record<string, boolean | undefined>>): string => {
    const names = Object.keys(kinds).filter((name) => kinds[name]);
    return names.length === 0 ? '' : ` class="${names.join(' ')}"`;
  };
  const head = columns.map(
    ({ title, numeric }) =>
      `<th scope="col"${classes({ number: numeric })}><button type="button">${markupText(title)}</button></th>`,
  );
  const cell = (content: Content, i: number): string => {
    const { text, value, best, alarm } = cellOf(content);
    const long = !columns[i].numeric && text.length > LONG_CELL;
    return `<td${classes({ number: columns[i].numeric, best, alarm, long })}${value === undefined ? '' : ` data-value="${value}"`}>${inline(content)}</td>`;
  };
  return `${caption ? `<p class="caption">${markupText(caption)}</p>\n` : ''}<div class="wide"><table>
<thead><tr>${head.join('')}</tr></thead>
<tbody>
${rows.map((row) => `<tr>${row.map(cell).join('')}</tr>\n`).join('')}</tbody>
</table></div>`;
}
