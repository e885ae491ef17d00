import type { Advice, Alternative } from '../../study/advice/advice.ts';
import type { Appearance } from '../../study/advice/appearance.ts';
import type { Remarks } from '../../study/advice/remarks.ts';
import type { Report } from '../../study/measure/measure.ts';
import type { Fact } from '../document.ts';
import { count, plural } from '../figures.ts';

type Verdict = NonNullable<Report['verification']>;

/** A flag's value as a shell takes it. */
const quoted = (text: string): string =>
  /^[\w:=,.^+/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** What a verdict rests on that the user did not spell out, or that narrows it. */
export function premiseFacts({
  guessed,
  spec = '',
  ports,
  assume = [],
  warmUp,
  unchecked,
  status,
}: Verdict): (Fact | undefined)[] {
  const assumed = [
    ...assume,
    ...(warmUp
      ? [`no operation comes in the first ${plural(warmUp, 'cycle')} after reset, since it takes none`]
      : []),
  ];
  const nearest = status === 'failed' && !guessed ? '; the nearest, since none passes' : '';
  return [
    guessed === undefined ? undefined : ['Guessed', `it appears to be ${guessed}`, `--spec ${quoted(spec)}`],
    ports === undefined ? undefined : ['Ports', `--ports ${quoted(ports)} (found by trial${nearest})`],
    assumed.length > 0 ? ['Assumed', ...assumed] : undefined,
    unchecked && [
      'Unchecked',
      `the spec says nothing of ${unchecked.slice(0, 8).join(', ')}${unchecked.length > 8 ? ' and more' : ''}`,
    ],
  ];
}

/** The same for the rows of a table. What several rows share is said once. */
export function premiseNotes(
  rows: readonly { readonly label: string; readonly verification?: Verdict }[],
): Fact[] {
  const labels = new Map<string, Map<string, Set<string>>>();
  for (const { label, verification } of rows) {
    for (const [title, ...lines] of (verification ? premiseFacts(verification) : []).filter(
      (fact) => fact !== undefined,
    )) {
      const [texts, text] = [labels.get(title) ?? new Map<string, Set<string>>(), lines.join('; ')];
      labels.set(title, texts.set(text, (texts.get(text) ?? new Set<string>()).add(label)));
    }
  }
  const named = ([first, ...rest]: Set<string>): string =>
    rest.length > 0 ? `${first} and ${rest.length} more` : first;
  return Array.from(labels, ([title, texts]) => [
    title,
    ...Array.from(texts, ([text, some]) => `${named(some)}: ${text}`),
  ]);
}

export function remarkLines({ appears, advice }: Remarks): string[] {
  return [...(appears ? [appearanceLine(appears)] : []), ...(advice ? adviceLines(advice) : [])];
}

function appearanceLine({ kind, spec, isExact }: Appearance): string {
  return `it appears to be ${kind}${isExact ? '' : ', but not on every input'}; --spec ${spec.length > 40 ? 'auto' : quoted(spec)} checks that`;
}

function adviceLines({ unmet, inputs, results, alternatives }: Advice): string[] {
  const sides = unmet?.sides ? `: its sides are ${unmet.sides.join(' and ')}` : '';
  const all = inputs?.isCertain ? 'all failures have' : 'all failures that were found have';
  return [
    ...(unmet ? [`${unmet.condition} does not hold${sides}`] : []),
    ...(inputs ? [`${all} ${inputs.term} ${inputs.relation} ${count(inputs.value)}`] : []),
    ...(results ? [`in those that were looked at, ${resultsText(results)}`] : []),
    ...alternatives.map(alternativeLine),
  ];
}

function resultsText(pattern: NonNullable<Advice['results']>): string {
  const { output } = pattern;
  switch (pattern.kind) {
    case 'value':
      return `${output} is ${count(pattern.actual)} where ${count(pattern.expected)} is due`;
    case 'unreduced':
      return `${output} is right modulo ${count(pattern.modulus)}, but not fully reduced`;
    case 'cut':
      return `${output} has the low bits of a result that it cannot hold`;
    case 'bit':
      return `only bit ${pattern.bit} of ${output} is wrong`;
    case 'offset':
      return `${output} is ${count(pattern.by < 0n ? -pattern.by : pattern.by)} too ${pattern.by < 0n ? 'low' : 'high'}`;
    default:
      return `only ${output} is wrong`;
  }
}

function alternativeLine({ assume, spec, ports, guessed, status }: Alternative): string {
  const flags = Object.entries({ assume, spec, ports }).flatMap(([flag, text]) =>
    text ? `--${flag} ${quoted(text)}` : [],
  );
  return `it ${status === 'proved' ? 'is proved' : 'passes its tests'}${guessed ? ` as ${guessed},` : ''} with ${flags.join(' ')}`;
}
