import { UniqueNames } from '../../formats/common/names.ts';
import { pow2 } from '../../rns/integers.ts';
import {
  type Compared,
  type Comparison,
  differInRange,
  type Fit,
  groupsOf,
  type RowName,
  rivalsOf,
} from '../../study/compare/compare.ts';
import { type Plan, RANGE_BITS } from '../../study/compare/plan.ts';
import { isWrong } from '../../study/compare/ranking.ts';
import { type Document, data, type Fact, facts, heading, type Part, subheading, table } from '../document.ts';
import { count, figure, listed, percent, plural } from '../figures.ts';
import { flatTable } from '../flat-table.ts';
import { premiseNotes } from '../sections/premises.ts';
import { verificationFact } from '../sections/verification.ts';
import { answersOf, rangeSpan, sizeOf } from './answer.ts';
import { designDetails, libraryPictures } from './pictures.ts';
import { beatenFacts, standingsOf } from './standing.ts';
import { comparisonTable, unitsOf } from './table.ts';

export interface ComparisonStyle {
  readonly title?: string;
  /** Whether LaTeX cites each design's paper. */
  readonly cites?: boolean;
  /** For a comparison within a document that has given its answer already. */
  readonly answered?: boolean;
}

/** A table for each library, and within it for each range that the designs were sized for. */
export function comparisonDocument(comparison: Comparison, style: ComparisonStyle = {}): Document {
  const { results, unbuilt, fits, study } = comparison;
  const tableOf = ({ library, size }: RowName): unknown => [library, size?.name === RANGE_BITS && size.value];
  const tables = groupsOf(results, tableOf).sort(([a], [b]) =>
    a.library === b.library ? (a.size?.value ?? 0) - (b.size?.value ?? 0) : a.job - b.job,
  );
  const names = new UniqueNames();
  const reasons = groupsOf(unbuilt, ({ label, size, reason }) => [label, size, reason]);
  const where = (rows: readonly RowName[]): string => {
    const libraries =
      rows.length < study.libraries.length ? ` in ${rows.map(({ library }) => library).join(', ')}` : '';
    return `${rowTitle(rows[0])}${libraries}`;
  };
  return [
    heading(
      style.title ??
        `Comparison of ${plural(study.designs.length, 'design')} in ${study.libraries.join(', ')}`,
    ),
    ...(style.answered ? [] : [...standingsOf(results), ...answersOf(results)]),
    ...tables.flatMap((rows) => [
      { ...comparisonTable(rows, style.cites), caption: captionOf(rows, study) },
      ...notesOn(rows),
    ]),
    ...groupsOf(results, ({ library }) => library).flatMap((rows) => libraryPictures(rows, names)),
    ...section('Formulas', fitTable(fits, study), fits),
    ...section('Not built', table(reasons, { design: where, reason: ([{ reason }]) => reason }), reasons),
    ...designDetails(results, names),
    data(() => flatTable([...results, ...unbuilt])),
  ];
}

/** A row's label, for a table that holds several ranges. */
export const rowTitle = ({ label, size }: Pick<RowName, 'label' | 'size'>): string =>
  size?.name === RANGE_BITS ? `${label} at ${size.value} bits` : label;

const section = (title: string, part: Part, items: readonly unknown[]): Part[] =>
  items.length === 0 ? [] : [subheading(title), part];

type Mark = NonNullable<Compared['fidelity']>[number];

const MARKS: Readonly<Record<Mark, string>> = {
  repaired: 'A repaired circuit mends what fails in our copy of its paper',
  'as printed': 'A circuit as printed has no repair',
  reconstructed: 'A reconstructed circuit has wiring that we inferred from the prose',
  'stand-in': 'A stand-in is our design, where the paper gives none',
};

/** The conditions of a table. They are its caption, so that they go wherever it goes. */
function captionOf(rows: readonly Compared[], { conditions, designs }: Plan): string {
  const [first] = rows;
  const [{ period }] = designs;
  const units = Object.entries(unitsOf(first)).flatMap(([cost, unit]) =>
    unit ? [`${cost} in ${unit}`] : [],
  );
  const counts = rows.flatMap(({ power }) => (power ? [Number(power.vectors)] : []));
  const operations = [...new Set([Math.min(...counts), Math.max(...counts)])].map(count).join(' to ');
  const baselines = [
    ...new Set(
      designs
        .filter(({ baseline }) => baseline)
        .map(({ series, label }, _, all) => (all.length > 1 ? series : label)),
    ),
  ];
  const marks = new Set(rows.flatMap(({ fidelity }) => fidelity ?? []));
  const sentences = [
    first.size?.name === RANGE_BITS && `Sized for ${first.size.value} bits of range`,
    [`Library ${first.library}`, units.join(', ')].filter(Boolean).join(': '),
    rows.some(({ clocking }) => clocking)
      ? 'Delay is the longest path, times the cycles between operations where there is a clock; latency is in cycles'
      : 'Delay is the longest path',
    period !== undefined && `Each design has the fewest stages that meet a period of ${figure(period)}`,
    counts.length > 0 &&
      `Energy is per operation, glitches included, over ${operations} uniformly random valid inputs (seed ${conditions.seed}, ${conditions.delayMode ?? 'inertial'} delays)`,
    conditions.synth && 'Every design is synthesised by Yosys',
    conditions.sdc && `Constraints are from ${conditions.sdc}`,
    conditions.fold === false && 'Constants are not folded',
    conditions.expand && 'HDL is expanded to plain gates',
    conditions.fileDelays && "Netlists keep their files' delays",
    baselines.length > 0 &&
      (rows.some(({ ratios }) => ratios)
        ? `Ratios are to ${baselines.join(', ')}`
        : `There are no ratios, since ${baselines.join(', ')} is wrong or not built`),
    ...Object.entries(MARKS).map(([mark, meaning]) => marks.has(mark as Mark) && meaning),
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

/** What makes a row unfit to compare. */
export function notesOn(rows: readonly Compared[]): Part[] {
  const notes = rows.flatMap((row): Fact[] => {
    const { label, verification, size, range } = row;
    if (verification && isWrong(row)) {
      const [, verdict, ...counterexample] = verificationFact(verification);
      return [['Wrong', `${label} ${verdict}, and is not ranked`, ...counterexample]];
    }
    const isShort = size?.name === RANGE_BITS && range !== undefined && BigInt(range) < pow2(size.value);
    return isShort
      ? [['Short', `${label} has a range of ${count(range)}, which is less than 2^${size.value}`]]
      : [];
  });
  notes.push(...beatenFacts(rows));
  const reducers = rows.filter(
    ({ moduli, range = 0 }) => moduli?.length === 1 && BigInt(range) > 2n * BigInt(moduli[0]),
  );
  if (rivalsOf(reducers).some((rivals) => new Set(rivals.map(({ moduli }) => String(moduli))).size > 1)) {
    notes.push(['Unlike', 'these reducers have different moduli, so they do different work']);
  }
  const unequal = rivalsOf(rows.filter((row) => !isWrong(row))).findLast(differInRange);
  if (unequal) {
    const isSwept = unequal[0].size && unequal[0].size.name !== RANGE_BITS;
    const span = [rangeSpan(unequal), isSwept && sizeOf(unequal[0])].filter(Boolean).join(' ');
    const mend = unequal[0].size?.name === RANGE_BITS ? '' : '; --range-bits sizes them more alike';
    notes.push(['Unlike', `the ranges differ, ${span}, and the ranking is by whole costs${mend}`]);
  }
  const twins = rows.flatMap(({ label, sameAs }) => (sameAs ? [listed([label, ...sameAs].sort())] : []));
  if (twins.length > 0)
    notes.push(['Same', ...[...new Set(twins)].map((labels) => `${labels} are one netlist`)]);
  notes.push(...premiseNotes(rows));
  const incomplete = rows.filter(({ timing }) => timing?.incomplete).map(({ label }) => label);
  if (incomplete.length > 0)
    notes.push(['Incomplete', `the timing of ${incomplete.join(', ')} lacks SDC commands that were ignored`]);
  const unchecked = rows.filter(({ verification }) => verification?.status === 'unchecked');
  if (unchecked.length > 0) {
    notes.push([
      'Unchecked',
      `${unchecked.map(({ label }) => label).join(', ')}: --spec says what a netlist must compute`,
    ]);
  }
  return notes.length === 0 ? [] : [facts(...notes)];
}

function fitTable(fits: readonly Fit[], { libraries }: Plan): Part {
  return table(fits, {
    design: ({ series }) => series,
    ...(libraries.length > 1 && { library: ({ library }: Fit) => library }),
    cost: ({ cost }) => cost,
    formula: ({ formula }) => formula,
    fit: ({ exact, error, sizes }) =>
      exact ? `exact at all ${sizes.length} sizes` : `not exact: within ${percent(error)}`,
  });
}
