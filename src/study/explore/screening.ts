import { guessConverter } from '../../blocks/automatic/guess.ts';
import { InputError } from '../../support/errors.ts';
import { sum } from '../../support/lists.ts';
import type { BasicCost } from '../compare/ranking.ts';
import { generalSets, type ModuliSet, moduliPool, type SetLimits } from './moduli-sets.ts';
import { channelOf, converterOf, type Workload } from './workload.ts';

type Figures = Readonly<Record<BasicCost, number>>;

/** Measures designs roughly. Throws if one cannot be built. */
export type MeasureDesigns = (texts: readonly string[], task: string) => Promise<Figures[]>;

export interface Screened {
  /** The most promising first. */
  readonly survivors: readonly ModuliSet[];
  /** The one with the least estimated area. */
  readonly smallest: ModuliSet;
  readonly counts: { readonly channels: number; readonly sets: number; readonly converters: number };
}

/** This many sets for each survivor get a real converter. */
const CONVERTERS_PER_SURVIVOR = 3;
/** A set is dropped if another is estimated better in area, delay and energy alike, by this share. */
const MARGIN = 0.1;

/**
 * Narrows the sets in three rounds, each dearer and more exact: by the measured costs of their channels;
 * with a guess of the reverse converter; and with that converter built and measured.
 */
export async function screen(
  workload: Workload,
  limits: SetLimits,
  families: readonly ModuliSet[],
  keep: number,
  figuresOf: MeasureDesigns,
): Promise<Screened> {
  const pool = moduliPool(limits);
  const moduli = [...new Set([...pool, ...families.flat()])];
  const measured = await figuresOf(
    moduli.map((m) => channelOf(workload, m)),
    'measuring channels',
  );
  const channel = (m: bigint): Figures => measured[moduli.indexOf(m)];

  const whole = (set: ModuliSet, converter: Figures): Figures => {
    const slowest = Math.max(...set.map((m) => channel(m).delay));
    const { stages = 1, isClocked } = workload;
    return {
      area: converter.area + sum(set.map((m) => channel(m).area)),
      energy: converter.energy + sum(set.map((m) => channel(m).energy)),
      delay: isClocked ? Math.max(slowest, converter.delay / stages) : (slowest + converter.delay) / stages,
    };
  };
  const [meanArea, meanEnergy] = (['area', 'energy'] as const).map(
    (cost) => sum(measured.map((each) => each[cost])) || 1,
  );
  const general = generalSets(
    pool,
    limits,
    (m) => channel(m).area / meanArea + channel(m).energy / meanEnergy,
  );
  const sets = distinctSets([...families, ...general], limits);

  // One real converter turns the guesses, which are in unit gates, into the library's units.
  const guesses = sets.map(guessConverter);
  const [sample] = await figuresOf([converterOf(workload, sets[0])], 'measuring converters');
  const guessed = guesses.map(({ area, delay }, i) =>
    whole(sets[i], {
      area: (sample.area * area) / guesses[0].area,
      delay: (sample.delay * delay) / guesses[0].delay,
      energy: (sample.energy * area * Math.sqrt(delay)) / (guesses[0].area * Math.sqrt(guesses[0].delay)),
    }),
  );
  const promising = nearestTheFront(sets, guessed, Infinity).slice(0, CONVERTERS_PER_SURVIVOR * keep);
  const shortlist = distinctSets([...families, ...promising], limits);

  const converters = await figuresOf(
    shortlist.map((set) => converterOf(workload, set)),
    'measuring converters',
  );
  const estimates = shortlist.map((set, i) => whole(set, converters[i]));
  const least = Math.min(...estimates.map(({ area }) => area));
  return {
    survivors: nearestTheFront(shortlist, estimates, MARGIN).slice(0, keep),
    smallest: shortlist[estimates.findIndex(({ area }) => area === least)],
    counts: { channels: moduli.length, sets: sets.length, converters: shortlist.length },
  };
}

/** Each set once. Throws if there is none. */
export function distinctSets(
  sets: readonly ModuliSet[],
  { count, width, rangeBits }: SetLimits,
): ModuliSet[] {
  if (sets.length > 0) return [...new Map(sets.map((set) => [String(set), set])).values()];
  const cause = `no ${count} coprime moduli of ${width} bits or fewer have a range of ${rangeBits} bits`;
  throw new InputError(`${cause}. Raise --max-moduli or --max-width.`);
}

/** The sets by how far each is behind the Pareto front: the share by which another beats it in all figures. */
function nearestTheFront(
  sets: readonly ModuliSet[],
  figures: readonly Figures[],
  margin: number,
): ModuliSet[] {
  const ratio = (own: number, other: number): number => (own === other ? 1 : own / other);
  const behind = figures.map((own) =>
    figures.reduce((most, other) => {
      if (other === own) return most;
      return Math.max(
        most,
        Math.min(
          ratio(own.area, other.area),
          ratio(own.delay, other.delay),
          ratio(own.energy, other.energy),
        ) - 1,
      );
    }, -1),
  );
  return [...sets.keys()]
    .filter((i) => behind[i] <= margin)
    .sort((a, b) => behind[a] - behind[b] || figures[a].area - figures[b].area)
    .map((i) => sets[i]);
}
