import { chunks, sum } from '../support/lists.ts';
import { type Content, cellOf, type Document, type Part, type Table } from './document.ts';
import { latexText } from './latex-text.ts';

// \@nodocument is \relax once a document has begun, so the file can tell whether it stands alone.
const OPENING = String.raw`% From rnsgate. \input this file in a paper that loads booktabs, or run pdflatex on it alone.
\expandafter\ifx\csname @nodocument\endcsname\relax \let\rnsgateend\relax \else
  \documentclass{article}\usepackage{booktabs}\usepackage[margin=15mm]{geometry}
  \def\rnsgateend{\end{document}}\begin{document}
\fi`;

/** A float cannot break across pages, so a long table becomes several. */
const LINES_ON_A_PAGE = 56;
/** How many characters fit across a page in the tables' small type. */
const CHARACTERS_ACROSS = 125;
const COLUMN_GAP = 2;
const NARROWEST_COLUMN = 14;

/** A document as LaTeX that needs only booktabs. */
export function renderLatex(document: Document): string {
  const parts = document.map(linesOf).filter((lines) => lines.length > 0);
  return `${[OPENING, ...parts.map((lines) => lines.join('\n')), '\\rnsgateend'].join('\n\n')}\n`;
}

function environment(name: string, lines: readonly string[], argument = ''): string[] {
  if (lines.length === 0) return [];
  return [`\\begin{${name}}${argument}`, ...lines.map((line) => `  ${line}`), `\\end{${name}}`];
}

function inline(content: Content, wraps = false): string {
  const { text, maths, best, alarm, cite } = cellOf(content);
  const plain = maths === undefined ? latexText(text) : `$${maths}$`;
  // TeX breaks neither a list without spaces nor maths at a comma, unless it is told that it may.
  const shown = wraps ? plain.replace(/[,:](?=\S)/g, '$&\\allowbreak ') : plain;
  return (best || alarm ? `\\textbf{${shown}}` : shown) + (cite ? `~\\cite{${cite}}` : '');
}

function linesOf(part: Part): string[] {
  switch (part.kind) {
    case 'heading':
      return [`\\${(part.level ?? 1) === 1 ? '' : 'sub'}subsection*{${inline(part.text, true)}}`];
    case 'paragraph':
      return [`\\noindent ${latexText(part.text)}`];
    case 'facts':
      return environment(
        'description',
        part.facts.map(
          ([label, ...lines]) => `\\item[${latexText(label)}] ${lines.map(latexText).join('\\newline ')}`,
        ),
      );
    case 'bullets':
      return environment(
        'itemize',
        part.items.map((item) => `\\item ${inline(item)}`),
      );
    case 'code':
      return environment(
        'flushleft',
        part.lines.map((line) => `\\texttt{${latexText(line)}}\\par`),
      );
    case 'table':
      return tableLines(part);
    default:
      return [];
  }
}

function tableLines({ columns, rows, caption }: Table): string[] {
  const lengths = [columns.map(({ title }) => title), ...rows].map((row) =>
    row.map((cell) => cellOf(cell).text.length),
  );
  const natural = columns.map((_, i) => lengths.reduce((most, row) => Math.max(most, row[i]), 1));
  const widths = natural.map((width) => Math.min(width, CHARACTERS_ACROSS));
  for (let excess = sum(widths) + COLUMN_GAP * columns.length - CHARACTERS_ACROSS; excess > 0; excess--) {
    const textWidths = widths.map((width, i) => (columns[i].numeric ? 0 : width));
    if (Math.max(...textWidths) > NARROWEST_COLUMN) widths[textWidths.indexOf(Math.max(...textWidths))]--;
  }
  const wraps = widths.map((width, i) => width < natural[i]);
  const layout = columns.map(({ numeric }, i) =>
    wraps[i] ? `p{${(widths[i] / CHARACTERS_ACROSS).toFixed(2)}\\linewidth}` : numeric ? 'r' : 'l',
  );
  const line = (cells: readonly Content[]): string =>
    `${cells.map((cell, i) => (wraps[i] ? `\\raggedright ${inline(cell, true)}` : inline(cell))).join(' & ')} ${wraps.at(-1) ? '\\tabularnewline' : '\\\\'}`;
  const height = sum(
    lengths.map((row) => Math.max(1, ...row.map((length, i) => Math.ceil(length / widths[i])))),
  );
  const pages = Math.ceil(height / LINES_ON_A_PAGE);

  return chunks(rows, Math.max(1, Math.ceil(rows.length / pages))).flatMap((page, i) => {
    const body = [
      '\\toprule',
      line(columns.map(({ title }) => title)),
      '\\midrule',
      ...page.map(line),
      '\\bottomrule',
    ];
    const tabular = [
      '\\footnotesize\\setlength{\\tabcolsep}{4pt}',
      ...environment('tabular', body, `{${layout.join('')}}`),
    ];
    if (caption === undefined) return environment('flushleft', tabular);
    const title = `\\caption{${i === 0 ? latexText(caption) : 'Continued.'}}`;
    return environment('table', ['\\centering', title, ...tabular], '[htbp]');
  });
}
