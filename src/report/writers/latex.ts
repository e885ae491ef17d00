import { chunks, sum } from '../../support/lists.ts';
import { type Content, cellOf, type Document, type Part, type Table } from '../document.ts';
import { latexText } from './latex-text.ts';
import { type FittedColumn, type Page, panelsOf } from './panels.ts';

// \@nodocument is \relax once a document has begun, so the file can tell whether it stands alone.
const OPENING = String.raw`% From rnsgate. \input this file in a paper that loads booktabs, or run pdflatex on it alone.
\expandafter\ifx\csname @nodocument\endcsname\relax \let\rnsgateend\relax \else
  \documentclass{article}\usepackage{booktabs}\usepackage[margin=15mm]{geometry}
  \def\rnsgateend{\end{document}}\begin{document}
\fi`;

/** A float cannot break across pages, so a long table becomes several. */
const LINES_ON_A_PAGE = 50;
/** What fits across a page in the tables' small type. */
const PAGE: Page = { width: 122, gap: 2, narrowest: 18, comfortable: 22 };
const EMS_A_CHARACTER = 0.49;

/** A document as LaTeX that needs only booktabs. */
export function renderLatex(document: Document): string {
  // A table with a caption goes into a paper, which has headings of its own.
  const isTitled =
    document[0]?.kind === 'heading' && document.some((part) => part.kind === 'table' && part.caption);
  const parts = document
    .slice(isTitled ? 1 : 0)
    .map(linesOf)
    .filter((lines) => lines.length > 0);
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

function tableLines(table: Table): string[] {
  const tabulars = table.rows.length === 0 ? [] : panelsOf(table, PAGE).flatMap(tabularsOf);
  return tabulars.flatMap((tabular, i) => {
    const lines = [
      '\\footnotesize\\setlength{\\tabcolsep}{4pt}\\renewcommand{\\arraystretch}{1.15}',
      ...tabular,
    ];
    if (table.caption === undefined) return environment('flushleft', lines);
    const caption = `\\caption{${i === 0 ? latexText(table.caption) : 'Continued.'}}\\medskip`;
    // The starred form spans both columns of a paper that has two.
    return environment('table*', ['\\centering', caption, ...lines], '[htbp]');
  });
}

/** One tabular for each page that a panel takes. */
function tabularsOf(columns: readonly FittedColumn[]): string[][] {
  const wraps = columns.map(({ width, natural }) => width < natural);
  const layout = columns.map(({ numeric, width }, i) =>
    wraps[i] ? `p{${(width * EMS_A_CHARACTER).toFixed(1)}em}` : numeric ? 'r' : 'l',
  );
  const [head, ...rows] = columns[0].cells.map((_, row) => {
    const cells = columns.map(({ cells: all }, i) =>
      wraps[i] ? `\\raggedright ${inline(all[row], true)}` : inline(all[row]),
    );
    return `${cells.join(' & ')} ${wraps.at(-1) ? '\\tabularnewline' : '\\\\'}`;
  });
  const heights = columns[0].cells.map((_, row) =>
    Math.max(1, ...columns.map(({ cells, width }) => Math.ceil(cellOf(cells[row]).text.length / width))),
  );
  return chunks(rows, Math.ceil(rows.length / Math.ceil(sum(heights) / LINES_ON_A_PAGE))).map((page) =>
    environment('tabular', ['\\toprule', head, '\\midrule', ...page, '\\bottomrule'], `{${layout.join('')}}`),
  );
}
