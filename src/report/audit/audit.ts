import { CAUSES, type Cause } from '../../circuit/audit.ts';
import type { Citation } from '../../circuit/circuit.ts';
import type { AuditReport, PaperAudit } from '../../study/audit/audit.ts';
import type { JudgedClaim } from '../../study/audit/claims.ts';
import type { JudgedExample, Series } from '../../study/audit/examples.ts';
import type { Standing } from '../../study/audit/standing.ts';
import {
  type Cell,
  type Document,
  data,
  type Fact,
  facts,
  heading,
  lead,
  type Part,
  paragraph,
  subheading,
  table,
} from '../document.ts';
import { count, listed, plural } from '../figures.ts';
import { cite } from '../sections/description.ts';
import { CAUSE_NAMES, claimParts, marked, outcomeOf } from './claims.ts';

const CAVEAT =
  'Verdicts are computed, and causes are model-labelled: a language model read each adverse row against our ' +
  'copy of the paper, which is OCR text without figures. The authors have not been asked. ' +
  'Only an "error in the paper" is laid on it; in doubt, the cause is ours.';

const STANDINGS: Readonly<Record<Standing, string>> = {
  yes: 'Its circuit works as printed, as far as our copy gives it',
  'but for misprints': 'Its circuit works once misprints are mended, for which its own text is enough',
  'as we read it':
    'Its circuit works as we build it. Our copy, or our reading of it, leaves the printed one in doubt',
  'in part': 'Some of its circuits work, and one does not as printed',
  no: 'Its circuit does not work as printed',
};

const SECTIONS: Readonly<Record<Cause, string>> = {
  paper: 'Errors in the paper',
  misprint: 'Misprints that its own text corrects',
  'our-copy': 'Left open by our copy',
  'our-reconstruction': 'Decided by our reconstruction',
  'cost-model': 'Counted another way',
};

const statementsOf = ({ claims, errata }: PaperAudit): JudgedClaim[] => [...claims, ...errata];
const isChecked = ({ kind }: JudgedClaim): boolean => kind !== 'unchecked';
const causedBy = (statements: readonly JudgedClaim[], cause?: Cause): JudgedClaim[] =>
  statements.filter((each) => isChecked(each) && each.cause === cause);

/** The few findings that matter, the paper's own errors first. The index and the page both show just these. */
const findingsOf = (audit: PaperAudit): JudgedClaim[] =>
  CAUSES.flatMap((cause) => causedBy(statementsOf(audit), cause)).filter(({ headline }) => headline);

/** `Of 20 statements tried, 2 hold. The others: ...` */
function tally(statements: readonly JudgedClaim[]): string {
  const amount = (...causes: (Cause | undefined)[]): number =>
    causes.flatMap((cause) => causedBy(statements, cause)).length;
  const parts = [
    `${count(amount(undefined))} that held`,
    `${plural(amount('paper'), 'error')} of substance`,
    plural(amount('misprint'), 'misprint'),
    `${count(amount('our-copy', 'our-reconstruction', 'cost-model'))} that our copy, reconstruction or cost model decides`,
  ].filter((part) => !part.startsWith('0 '));
  return `${plural(statements.filter(isChecked).length, 'statement')} tried: ${listed(parts)}`;
}

function examplesTally(examples: readonly JudgedExample[]): string {
  const right = (origin: JudgedExample['origin']): string => {
    const own = examples.filter((example) => example.origin === origin);
    return own.length === 0
      ? 'none'
      : `${own.filter(({ verdict }) => verdict === 'holds').length} of ${own.length} right`;
  };
  const corrected = examples.filter((example) => example.corrected).length;
  return `as published, ${right('paper')}; ours, ${right('ours')}${corrected > 0 ? `, counting ${corrected} that we corrected first` : ''}`;
}

function seriesText(series: Series): string {
  return Object.entries(series)
    .map(([name, values]) => `${name}=${values.map((value) => value ?? '-').join(' ')}`)
    .join(', ');
}

function examplesTable(examples: readonly JudgedExample[]): Part {
  return table(examples, {
    origin: ({ source, corrected }) => (corrected ? `ours, correcting ${source}` : (source ?? 'ours')),
    design: ({ design }) => design,
    inputs: ({ inputs }) => seriesText(inputs),
    result: ({ expected, corrected, remark }) =>
      [seriesText(expected), corrected, remark].filter(Boolean).join('. '),
    verdict: ({ verdict, actual }) =>
      marked(verdict === 'holds' ? verdict : `${verdict}: ${seriesText(actual)}`),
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
      cause: ({ claim }) => claim.cause ?? '',
    }),
  );
}

/** All that was found about one paper: the answer, then each statement under its cause. */
export function paperDocument(audit: PaperAudit): Document {
  const { paper, worksAsPrinted, circuits, examples } = audit;
  const statements = statementsOf(audit);
  const findings = findingsOf(audit).map(
    ({ cause, headline }) => `${headline} (${CAUSE_NAMES[cause as Cause]})`,
  );
  return [
    heading(`Audit of ${paper.key}`),
    paragraph(paper.doi ? `${cite(paper)}, doi:${paper.doi}` : cite(paper)),
    lead(`${STANDINGS[worksAsPrinted]}.`),
    facts(
      findings.length > 0 ? ['Findings', ...findings] : undefined,
      ['In all', tally(statements)],
      ['Examples', examplesTally(examples)],
    ),
    paragraph(CAVEAT),
    ...CAUSES.flatMap((cause) => section(SECTIONS[cause], causedBy(statements, cause).flatMap(claimParts))),
    ...section('What holds', causedBy(statements).flatMap(claimParts)),
    ...section('Not checkable here', statements.filter((each) => !isChecked(each)).flatMap(claimParts)),
    ...section('Worked examples', examples.length > 0 ? [examplesTable(examples)] : []),
    ...section('Our circuits', [
      facts(...circuits.map(({ id, title, notes }): Fact => [id, title, ...(notes ? [notes] : [])])),
    ]),
    verdictData([audit]),
  ];
}

/** One page: for each paper, whether its circuit works as printed, and the findings that matter. */
export function overviewDocument({ papers }: AuditReport, pageOf?: (paper: Citation) => string): Document {
  const rows = papers.flatMap((audit) => {
    const findings = findingsOf(audit);
    return (findings.length > 0 ? findings : [undefined]).map((finding, i) => ({
      audit,
      finding,
      isFirst: i === 0,
    }));
  });
  const causeCell = (cause?: Cause): Cell => ({
    text: cause ? CAUSE_NAMES[cause] : '-',
    alarm: cause === 'paper',
  });
  const erring = papers.filter((audit) => causedBy(statementsOf(audit), 'paper').length > 0);
  const standing = (...which: Standing[]): number =>
    papers.filter(({ worksAsPrinted }) => which.includes(worksAsPrinted)).length;
  return [
    heading('Audit'),
    lead(
      `Of ${plural(papers.length, 'paper')}, ${standing('yes', 'but for misprints')} have circuits that work as printed or but for misprints, ` +
        `${standing('as we read it')} work as we read them, and ${standing('in part', 'no')} have one that does not. ` +
        `We found an error of substance in ${erring.length}.`,
    ),
    paragraph(CAVEAT),
    table(rows, {
      paper: ({ audit: { paper }, isFirst }) => (isFirst ? { text: paper.key, href: pageOf?.(paper) } : ''),
      'works as printed': ({ audit, isFirst }) => (isFirst ? audit.worksAsPrinted : ''),
      finding: ({ finding }) => finding?.headline ?? 'No error of substance.',
      cause: ({ finding }) => causeCell(finding?.cause),
    }),
    paragraph(
      '"As we read it": the circuit works as we build it, but a missing figure, damaged text or a guess of ours leaves ' +
        `the printed one in doubt. ${tally(papers.flatMap(statementsOf))}. Worked examples: ${examplesTally(papers.flatMap(({ examples }) => examples))}. ` +
        '"rnsgate audit PAPER" gives the evidence.',
    ),
    verdictData(papers),
  ];
}
