import type { Citation } from '../../circuit/circuit.ts';
import { latexText } from './latex-text.ts';

export const citeKey = ({ key }: Citation): string => key.replace(/[^a-z\d-]+/gi, '-');

/** The type of an entry and the field of its venue, as far as the venue's name tells them. */
function kindOf(venue = ''): [type: string, field: string] {
  if (/thesis|dissertation/i.test(venue)) return ['misc', 'howpublished'];
  if (/conference|symposium|workshop|congress/i.test(venue)) return ['inproceedings', 'booktitle'];
  return /journal|transactions|letters|proceedings/i.test(venue)
    ? ['article', 'journal']
    : ['misc', 'howpublished'];
}

/** An entry for each paper, once. */
export function bibtex(papers: readonly Citation[]): string {
  // BibTeX counts braces, even escaped ones.
  const text = (value: string): string =>
    latexText(value).replaceAll('\\{', '\\textbraceleft{}').replaceAll('\\}', '\\textbraceright{}');
  const entries = new Map(
    papers.map((paper) => {
      const [type, place] = kindOf(paper.venue);
      const fields = {
        author: paper.authors.map(text).join(' and '),
        title: `{${text(paper.title)}}`,
        [place]: paper.venue && text(paper.venue),
        year: paper.year,
        doi: paper.doi && text(paper.doi),
      };
      const lines = Object.entries(fields).flatMap(([name, value]) =>
        value ? [`  ${name} = {${value}},\n`] : [],
      );
      return [citeKey(paper), `@${type}{${citeKey(paper)},\n${lines.join('')}}\n`];
    }),
  );
  return [...entries.values()].join('\n');
}
