import type { Citation } from '../circuit/circuit.ts';
import type { AuditReport, PaperAudit } from '../study/audit/audit.ts';
import type { JudgedClaim } from '../study/audit/claims.ts';
import type { JudgedExample, Series } from '../study/audit/examples.ts';
import { VERDICTS } from '../study/audit/verdicts.ts';
import { claimParts, outcomeOf } from './audit-claims.ts';
import { type Document, facts, heading, type Part, paragraph, table } from './document.ts';

function citationLine({ authors, title, venue, year, doi }: Citation): string {
  return [authors.join(', '), `"${title}"`, venue, year, doi && `doi:${doi}`].filter(Boolean).join(', ');
}

function seriesText(series: Series): string {
  return Object.entries(series)
    .map(([name, values]) => `${name}=${values.map((value) => value ?? '-').join(' ')}`)
    .join(', ');
}

function examplesTable(examples: readonly JudgedExample[]): Part {
  return table(examples, {
    source: ({ source }) => source ?? 'ours',
    design: ({ design }) => design,
    inputs: ({ inputs }) => seriesText(inputs),
    result: ({ expected, remark }) => [seriesText(expected), remark].filter(Boolean).join('. '),
    verdict: ({ verdict, actual }) => (verdict === 'holds' ? verdict : `${verdict}: ${seriesText(actual)}`),
  });
}

function section(title: string, parts: readonly Part[]): Part[] {
  return parts.length === 0 ? [] : [heading(title), ...parts];
}

/** All that was found about one paper. */
export function paperDocument({ paper, circuits, examples, claims, errata }: PaperAudit): Document {
  const isChecked = ({ kind }: JudgedClaim): boolean => kind !== 'unchecked';
  return [
    heading(`Audit of ${paper.key}`),
    paragraph(citationLine(paper)),
    facts(...circuits.map(({ id, title, notes }) => [id, title, ...(notes ? [notes] : [])] as const)),
    ...section('Worked examples', examples.length > 0 ? [examplesTable(examples)] : []),
    ...section('Claims', claims.filter(isChecked).flatMap(claimParts)),
    ...section('Errata', errata.filter(isChecked).flatMap(claimParts)),
    ...section(
      'Not checkable here',
      [...claims, ...errata].filter((each) => !isChecked(each)).flatMap(claimParts),
    ),
  ];
}

/** A tally for each paper, then each statement that was checked, with its verdict in a line. */
export function overviewDocument({ libraries, papers }: AuditReport): Document {
  const statements = ({ claims, errata }: PaperAudit): JudgedClaim[] => [...claims, ...errata];
  const tallies = VERDICTS.map((verdict) => [
    verdict,
    (audit: PaperAudit) => String(statements(audit).filter((each) => each.verdict === verdict).length),
  ]);
  return [
    heading('Audit'),
    paragraph(
      `The verdicts on each paper's claims and errata. Relative claims were tried in ${libraries.join(' and ')}. ` +
        'Run "rnsgate audit PAPER" for the evidence.',
    ),
    table(
      papers,
      { paper: ({ paper }) => paper.key },
      {
        'examples right': ({ examples }) =>
          `${examples.filter(({ verdict }) => verdict === 'holds').length} of ${examples.length}`,
        ...Object.fromEntries(tallies),
      },
    ),
    ...papers.flatMap((audit) => [
      heading(audit.paper.key),
      table(
        statements(audit).filter(({ kind }) => kind !== 'unchecked'),
        { 'the paper says': ({ source, says }) => `${source}: ${says}`, verdict: outcomeOf },
      ),
    ]),
  ];
}
