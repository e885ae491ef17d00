import { catalogue } from '../../../circuits/index.ts';
import { type Circuit, resolveParameters } from '../../circuit/circuit.ts';
import { formatDesignText, parseDesignText } from '../../load/design-text.ts';
import { withFilesRead } from '../../load/parameter-files.ts';
import { splitStages } from '../../load/stages.ts';
import type { Spec } from '../../spec/spec.ts';
import { InputError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';

/** What is to be computed: a datapath with all its parameters but the moduli. */
export interface Workload {
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
  readonly rangeBits: number;
  /** Where the user has fixed the depth of every design. */
  readonly stages?: number;
  /** Whether registers already part its converters from its channels. */
  readonly isClocked: boolean;
  /** Its taps, where it can be built with fewer. */
  readonly taps?: number;
}

/** Hundreds of parts are only ranked, so each gets a short search, in unit gates alone. */
const SCREENING = { effort: 10, finalist: 1 };
const WIDEST_FACTOR = 128;
export const MOST_RANGE_BITS = 256;

const twinOf = (name: string): Circuit | undefined =>
  catalogue.find(({ id }) => id === `datapath/${name}-binary`);

export const workloadNames = (): string[] =>
  catalogue.flatMap(({ id }) => /^datapath\/(.*)-binary$/.exec(id)?.[1] ?? []);

/** Reads `fir:taps=64`. The width, if not given, is the largest that the range holds; or the range follows from it. */
export function parseWorkload(text: string, rangeBits?: number): Workload {
  const { source, parameters: typed } = parseDesignText(text);
  const name = source.toLowerCase().replace(/^datapath\//, '');
  const twin = twinOf(name);
  if (!twin) {
    throw new InputError(
      `there is no workload ${source}. Use ${workloadNames().join(', ')}.${didYouMean(source, workloadNames())}`,
    );
  }
  const parameters = new Map([...typed].map(([key, value]) => [key.toLowerCase(), value]));
  const { stages, parameters: own } = splitStages(withFilesRead(parameters));
  const settingsAt = (width?: string) =>
    resolveParameters(twin, width === undefined ? own : new Map([...own, ['width', width]]));
  const specAt = (width?: string): Spec => twin.spec(settingsAt(width));
  const bitsAt = (width?: string): number => specAt(width).outputs[0].width;

  if (rangeBits !== undefined && !parameters.has('width')) {
    let width = Math.min(rangeBits, WIDEST_FACTOR);
    while (width > 1 && bitsAt(String(width)) > rangeBits) width--;
    parameters.set('width', String(width));
  }
  const width = parameters.get('width');
  const needed = bitsAt(width);
  if (needed > (rangeBits ?? MOST_RANGE_BITS)) {
    const mend =
      needed > MOST_RANGE_BITS ? 'Make it smaller.' : `Give --range-bits ${needed}, or make it smaller.`;
    throw new InputError(`the results of ${text} need ${needed} bits, which is past the range. ${mend}`);
  }
  const taps = parameters.has('h') ? undefined : (settingsAt(width).taps as number | undefined);
  return {
    name,
    parameters,
    rangeBits: rangeBits ?? Math.max(2, needed),
    stages: parameters.has('stages') ? stages : undefined,
    isClocked: (specAt(width).latency ?? 0) > 0,
    taps,
  };
}

type More = Readonly<Record<string, unknown>>;

function designText(source: string, parameters: ReadonlyMap<string, string>, more: More): string {
  const added = Object.entries(more).map(([name, value]): [string, string] => [name, String(value)]);
  return formatDesignText({ source, parameters: new Map([...parameters, ...added]) });
}

export const workloadText = ({ name, parameters }: Workload): string => designText(name, parameters, {});

export const inRns = ({ name, parameters }: Workload, more: More): string =>
  designText(`datapath/${name}`, parameters, more);

export const inBinary = ({ name, parameters }: Workload, more: More = {}): string =>
  designText(`datapath/${name}-binary`, parameters, more);

const screeningOf = ({ parameters }: Workload): More => ({
  ...SCREENING,
  effort: Math.min(SCREENING.effort, Number(parameters.get('effort')) || Infinity),
});

/** One channel with its forward converters. */
export const channelOf = (workload: Workload, m: bigint): string =>
  inRns(workload, { moduli: m, residues: true, stages: 1, ...screeningOf(workload) });

/** The reverse converter alone, after a short search. */
export function converterOf({ parameters }: Workload, moduli: readonly bigint[]): string {
  const shared = new Map([...parameters].filter(([name]) => ['adder', 'goal'].includes(name)));
  return designText('reverse/auto', shared, { moduli, ...SCREENING });
}
