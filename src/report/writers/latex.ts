import { chunks, sum } from '../../support/lists.ts';
import { type Content, cellOf, type Document, type Part, type Table } from '../document.ts';
import { latexText } from './latex-text.ts';
import { type FittedColumn, type Page, panelsOf } from './panels.ts';

// \@nodocument is \relax once a document has begun, so the file can tell whether it stands alone.
const OPENING = String.raw`% From rnsgate. \input this file in a paper that loads booktabs, or run pdflatex on it alone.
\expandafter\ifx\csname @nodocument\endcsname\relax \let\rnsgateend\relax \else
  \documentclass{article}\usepackage{booktabs,graphicx}\usepackage[margin=15mm]{geometry}
  \def\rnsgateend{\end{document}}\begin{document}
\fi
% A table that is wider than the line is scaled down if graphicx is loaded, and else set in smaller type.
\providecommand{\rnsgatefit}[1]{\begingroup\renewcommand{\arraystretch}{1.15}%
  \def\try##1##2{\ifdim\wd0>\linewidth\sbox0{##1\setlength{\tabcolsep}{##2}#1}\fi}%
  \sbox0{\footnotesize\setlength{\tabcolsep}{4pt}#1}%
  \ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \else\try\scriptsize{3pt}\try{\fontsize{6}{7}\selectfont}{2pt}\try\tiny{1pt}\fi
  \leavevmode\box0\endgroup}`;

/** A float cannot break across pages, so a long table becomes several. */
const LINES_ON_A_PAGE = 50;
/** What fits across a page in the tables' small type, and in the smallest type across a narrow one. */
const PAGE: Page = { width: 102, gap: 2, narrowest: 18, comfortable: 30 };
const EMS_A_CHARACTER = 0.49;

/** A document as LaTeX that needs only booktabs. */
export function renderLatex(document: Document): string {
  // A table with a caption goes into a paper, which has headings of its own.
  const isTitled =
    document[0]?.kind === 'heading' && document.some((part) => part.kind === 'table' && part.caption);
  const parts = document
    .slice(isTitled ? 1 : 0)
    .map((part, i, all) => {
      // The notes on a table float with it.
      const hasNotes = (at: number): boolean => {
        const table = all[at];
        return table?.kind === 'table' && table.caption !== undefined && all[at + 1]?.kind === 'facts';
      };
      if (hasNotes(i)) return tableLines(part as Table, linesOf(all[i + 1]));
      return hasNotes(i - 1) ? [] : linesOf(part);
    })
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
    case 'paragraph': {
      const line = `\\noindent ${latexText(part.text)}`;
      // A paper gives its own answer, so ours shows only where the file stands alone.
      return part.leads ? ['\\ifx\\rnsgateend\\relax\\else', `  ${line}`, '\\fi'] : [line];
    }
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

function tableLines(table: Table, notes: readonly string[] = []): string[] {
  const tabulars = table.rows.length === 0 ? [] : panelsOf(table, PAGE).flatMap(tabularsOf);
  const fitted = tabulars.map((tabular) => ['\\rnsgatefit{%', ...tabular, '\\unskip}\\par\\medskip']);
  const { caption } = table;
  if (caption === undefined) return fitted.flatMap((lines) => environment('flushleft', lines));
  // The panels of a short table share one float.
  const floats = sum(fitted.map(({ length }) => length)) <= LINES_ON_A_PAGE ? [fitted.flat()] : fitted;
  return floats.flatMap((lines, i) => {
    const title = `\\caption{${i === 0 ? latexText(caption) : 'Continued.'}}\\medskip`;
    const under = i === 0 && notes.length > 0 ? ['\\footnotesize\\raggedright', ...notes] : [];
    // The starred form spans both columns of a paper that has two.
    return environment('table*', ['\\centering', title, ...lines, ...under], '[htbp]');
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
