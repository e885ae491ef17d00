import type { Cause } from '../../circuit/audit.ts';
import { parseDesignText } from '../../load/design-text.ts';
import type { FigureCase, Finding, JudgedClaim, RatioCase } from '../../study/audit/claims.ts';
import type { Verdict } from '../../study/audit/verdicts.ts';
import { type Cell, type Fact, facts, type Part, subheading, table } from '../document.ts';
import { assignments, count, figure, percent, plural } from '../figures.ts';
import { verificationFact } from '../sections/verification.ts';

type Of<Kind extends Finding['kind']> = Finding & { readonly kind: Kind };

const QUANTITY_NAMES: Readonly<Record<string, string>> = { areaDelay: 'area times delay' };

export const CAUSE_NAMES: Readonly<Record<Cause, string>> = {
  paper: 'error in the paper',
  misprint: 'misprint',
  'our-copy': 'our copy',
  'our-reconstruction': 'our reconstruction',
  'cost-model': 'cost model',
};

/** A verdict as it is shown for one statement. */
type Wording = (verdict: Verdict) => string;

/** Only an error of the paper's own is said to fail. */
const wordingFor =
  ({ cause }: JudgedClaim): Wording =>
  (verdict) =>
    verdict === 'fails' && cause !== 'paper' ? 'not met' : verdict;

export const marked = (text: string): Cell => ({ text, alarm: text.startsWith('fails') });
export const statementOf = ({ source, says }: JudgedClaim): string => `${source}: ${says}`;

/** `a` or `a to b`. */
function span(values: readonly number[], show: (value: number) => string): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => show(value)))].join(' to ');
}

const ratioText = (ratio: number): string => (ratio >= 0.1 && ratio < 100 ? ratio.toFixed(2) : figure(ratio));
const gapOf = ({ claimed, measured }: FigureCase): number => (measured - claimed) / Math.abs(claimed);
const signed = (gap: number): string => `${gap < 0 ? '-' : '+'}${percent(Math.abs(gap))}`;

function claimedRatio({ claimed }: RatioCase): string {
  if (typeof claimed === 'number') return ratioText(claimed);
  return claimed === 'lower' ? 'below 1' : 'above 1';
}

/** `holds in 3, fails in 1 of 4 cases`, or nothing when the cases agree. */
function split(cases: readonly { readonly verdict: Verdict }[], word: Wording): string {
  const verdicts = cases.map(({ verdict }) => word(verdict));
  const parts = [...new Set(verdicts)].map(
    (each) => `${each} in ${verdicts.filter((v) => v === each).length}`,
  );
  return parts.length > 1 ? ` (${parts.sort().join(', ')} of ${cases.length} cases)` : '';
}

function figureOutcome({ verdict, cases }: Of<'figure' | 'number'>, word: Wording): string {
  const missed = cases.filter((each) => each.verdict !== 'holds');
  if (missed.length === 0) return verdict;
  const gaps = missed.map(gapOf);
  const amount = gaps.every(Number.isFinite)
    ? span(gaps, signed)
    : span(
        missed.map(({ claimed, measured }) => measured - claimed),
        figure,
      );
  return `${word(verdict)} by ${amount}${split(cases, word)}`;
}

/** Whether a ratio lies further from 1 than the paper claims, on the same side. */
const isBeyond = ({ claimed, ratio }: RatioCase): boolean =>
  typeof claimed === 'number' && claimed !== 1 && ratio < claimed === claimed < 1;

function relativeOutcome({ verdict, settings, bound }: Of<'relative'>, word: Wording): string {
  const cases = settings.flatMap((setting) => setting.cases);
  const numbers = cases.map(({ claimed }) => claimed).filter((claimed) => typeof claimed === 'number');
  const claimed = numbers.length > 0 ? span(numbers, ratioText) : claimedRatio(cases[0]);
  const measured = span(
    cases.map(({ ratio }) => ratio),
    ratioText,
  );
  const beyond = verdict === 'differs' && cases.every((each) => each.verdict === 'holds' || isBeyond(each));
  const how = beyond ? ', going further than claimed' : '';
  return `${word(verdict)}${how}: ratio ${measured}, claimed ${bound ? `${bound} ` : ''}${claimed}${split(cases, word)}`;
}

function circuitOutcome({ verdict, cases }: Of<'circuit'>, word: Wording): string {
  const failed = cases.map(({ verification }) => verification).filter(({ status }) => status === 'failed');
  if (failed.length === 0) return verdict;
  const shares = failed.map(({ failureShare = 0 }) => failureShare).filter((share) => share > 0);
  return shares.length > 0
    ? `${word(verdict)} on ${span(shares, percent)} of inputs`
    : `${word(verdict)} on corner cases`;
}

/** The verdict in one line, with the size of any difference. */
export function outcomeOf(finding: JudgedClaim): string {
  const word = wordingFor(finding);
  switch (finding.kind) {
    case 'figure':
    case 'number':
      return figureOutcome(finding, word);
    case 'relative':
      return relativeOutcome(finding, word);
    case 'circuit':
      return circuitOutcome(finding, word);
    case 'equation': {
      const { failures, tried } = finding;
      const share = `${count(failures)} of ${plural(tried, 'case')}, which is ${percent(failures, tried)}`;
      return failures > 0 ? `${word('fails')} in ${share}` : `holds in all ${plural(tried, 'case')}`;
    }
    case 'unchecked':
      return finding.verdict;
  }
}

function figureTable({ cases, library, bound }: Of<'figure' | 'number'>, word: Wording): Part {
  return table(cases, cases[0].design === undefined ? {} : { design: ({ design }) => design ?? '' }, {
    [bound ?? 'claimed']: ({ claimed }) => figure(claimed),
    [cases[0].design === undefined ? 'computed' : (library ?? 'measured')]: ({ measured }) =>
      figure(measured),
    verdict: ({ verdict }) => marked(word(verdict)),
  });
}

/** A row for each size, and a column for each library and adder. */
function ratioParts(
  { settings, quantity = 'figure' }: Of<'relative'>,
  word: Wording,
): { fact: Fact; table: Part } {
  const { cases } = settings[0];
  const idsOf = (side: 'design' | 'baseline'): string[] => [
    ...new Set(cases.map((each) => parseDesignText(each[side]).source)),
  ];
  const [designs, baselines] = [idsOf('design'), idsOf('baseline')];
  const size = (text: string, ids: string[]): string =>
    ids.length > 1 ? text : text.slice(ids[0].length + 1);
  const sizes = cases.map(({ design, baseline }) =>
    [...new Set([size(design, designs), size(baseline, baselines)])].join(' against '),
  );
  const titles = settings.map(({ library, adder }) => [library, adder].filter(Boolean).join(' '));
  const rows = cases.map((first, row) => [
    sizes[row],
    claimedRatio(first),
    ...settings.map(({ cases: own }) => ratioText(own[row].ratio)),
  ]);
  const name = QUANTITY_NAMES[quantity] ?? quantity;
  return {
    fact: ['Ratio', `the ${name} of ${designs.join(', ')} over that of ${baselines.join(', ')}`],
    table: {
      kind: 'table',
      columns: ['size', 'claimed', ...titles].map((title, i) => ({ title, numeric: i > 0 })),
      rows: [...rows, ['verdict', '', ...settings.map(({ verdict }) => marked(word(verdict)))]],
    },
  };
}

/** One statement of a paper, its verdict and the evidence. */
export function claimParts(claim: JudgedClaim): Part[] {
  const { evidence = [], tables = [] } = evidenceOf(claim);
  const fact = (label: string, text?: string): Fact | undefined => (text ? [label, text] : undefined);
  return [
    subheading(statementOf(claim), 3),
    facts(
      ['Verdict', outcomeOf(claim)],
      fact('Cause', claim.cause && CAUSE_NAMES[claim.cause]),
      fact('By hand', claim.byHand),
      fact('Remark', claim.remark),
      ...evidence,
    ),
    ...tables,
  ];
}

function evidenceOf(finding: JudgedClaim): { evidence?: Fact[]; tables?: Part[] } {
  const word = wordingFor(finding);
  switch (finding.kind) {
    case 'figure':
    case 'number':
      return { tables: [figureTable(finding, word)] };
    case 'relative': {
      const ratios = ratioParts(finding, word);
      return { evidence: [ratios.fact], tables: [ratios.table] };
    }
    case 'circuit':
      return {
        evidence: finding.cases.map(({ design, verification }) => [
          'Netlist',
          design,
          ...verificationFact(verification)
            .slice(1)
            .map((line) => (finding.cause === 'paper' ? line : line.replace(/^FAILED/, 'wrong'))),
        ]),
      };
    case 'equation': {
      if (!finding.counterexample) return {};
      const { variables, printed, right } = finding.counterexample;
      return { evidence: [['Example', `${assignments(variables)} gives ${printed}, not ${right}`]] };
    }
    case 'unchecked':
      return { evidence: [['Reason', finding.reason]] };
  }
}
