import type { Citation } from '../../circuit/circuit.ts';
import type { AuditReport, PaperAudit } from '../../study/audit/audit.ts';
import type { JudgedClaim } from '../../study/audit/claims.ts';
import type { JudgedExample, Series } from '../../study/audit/examples.ts';
import { VERDICTS } from '../../study/audit/verdicts.ts';
import { type Document, data, facts, heading, type Part, paragraph, subheading, table } from '../document.ts';
import { cite } from '../sections/description.ts';
import { claimParts, marked, outcomeOf, statementOf } from './claims.ts';

const statementsOf = ({ claims, errata }: PaperAudit): JudgedClaim[] => [...claims, ...errata];
const isChecked = ({ kind }: JudgedClaim): boolean => kind !== 'unchecked';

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
    verdict: ({ verdict, actual }) =>
      marked(verdict === 'holds' ? verdict : `${verdict}: ${seriesText(actual)}`, verdict),
  });
}

function section(title: string, parts: readonly Part[]): Part[] {
  return parts.length === 0 ? [] : [subheading(title), ...parts];
}

/** A row for each claim and erratum. */
function verdictData(papers: readonly PaperAudit[]): Part {
  const rows = papers.flatMap((audit) =>
    statementsOf(audit).map((claim) => ({
      key: audit.paper.key,
      isErratum: audit.errata.includes(claim),
      claim,
    })),
  );
  return data(() =>
    table(rows, {
      paper: ({ key }) => key,
      list: ({ isErratum }) => (isErratum ? 'errata' : 'claims'),
      source: ({ claim }) => claim.source,
      says: ({ claim }) => claim.says,
      verdict: ({ claim }) => claim.verdict,
      outcome: ({ claim }) => outcomeOf(claim),
    }),
  );
}

/** All that was found about one paper. */
export function paperDocument(audit: PaperAudit): Document {
  const { paper, circuits, examples, claims, errata } = audit;
  return [
    heading(`Audit of ${paper.key}`),
    paragraph(paper.doi ? `${cite(paper)}, doi:${paper.doi}` : cite(paper)),
    facts(...circuits.map(({ id, title, notes }) => [id, title, ...(notes ? [notes] : [])] as const)),
    ...section('Worked examples', examples.length > 0 ? [examplesTable(examples)] : []),
    ...section('Claims', claims.filter(isChecked).flatMap(claimParts)),
    ...section('Errata', errata.filter(isChecked).flatMap(claimParts)),
    ...section(
      'Not checkable here',
      statementsOf(audit)
        .filter((each) => !isChecked(each))
        .flatMap(claimParts),
    ),
    verdictData([audit]),
  ];
}

/** A tally for each paper, then each statement that was checked, with its verdict in a line. */
export function overviewDocument(
  { libraries, papers }: AuditReport,
  pageOf?: (paper: Citation) => string,
): Document {
  const tallies = VERDICTS.map((verdict) => [
    verdict,
    (audit: PaperAudit) => String(statementsOf(audit).filter((each) => each.verdict === verdict).length),
  ]);
  return [
    heading('Audit'),
    paragraph(
      `The verdicts on each paper's claims and errata. Relative claims were tried in ${libraries.join(' and ')}. ` +
        'Run "rnsgate audit PAPER" for the evidence, and for what was reconstructed.',
    ),
    table(
      papers,
      { paper: ({ paper }) => ({ text: paper.key, href: pageOf?.(paper) }) },
      {
        'examples right': ({ examples }) =>
          `${examples.filter(({ verdict }) => verdict === 'holds').length} of ${examples.length}`,
        ...Object.fromEntries(tallies),
      },
    ),
    ...papers.flatMap((audit) => [
      subheading(audit.paper.key),
      table(statementsOf(audit).filter(isChecked), {
        'the paper says': statementOf,
        verdict: (claim) => marked(outcomeOf(claim), claim.verdict),
      }),
    ]),
    verdictData(papers),
  ];
}
