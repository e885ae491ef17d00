import { catalogue } from '../../../circuits/index.ts';
import { GOALS } from '../../blocks/automatic/search.ts';
import { buildCircuit, type Circuit, formatParameters, resolveParameters } from '../../circuit/circuit.ts';
import { type Design, loadDesign } from '../../load/design.ts';
import { formatDesignText } from '../../load/design-text.ts';
import { loadLibraries } from '../../load/libraries/libraries.ts';
import { widthFor } from '../../rns/integers.ts';
import { formatModulus } from '../../rns/notation.ts';
import type { Expression } from '../../spec/expression/tree.ts';
import type { Spec } from '../../spec/spec.ts';
import { statementOf } from '../../spec/statement.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { crossProduct } from '../../support/lists.ts';
import { groupsOf } from './compare.ts';
import type { Plan, PlannedDesign } from './plan.ts';
import { Demand } from './same-function.ts';

type Given = ReadonlyMap<string, string>;

/** Parameters that choose how a circuit is built, and never what it computes. */
const STYLES = ['adder', 'tree', 'goal', 'printed'];

/** The plan with, beside each of its designs, every circuit of the catalogue that meets the same spec. */
export async function withRivals(plan: Plan, warn?: Warn): Promise<Plan> {
  const [{ cells }] = await loadLibraries(plan.librarySources);
  const designs: PlannedDesign[] = [];
  for (const own of groupsOf(plan.designs, ({ size }) => size?.value)) {
    const buildable = own.filter(({ reason }) => reason === undefined);
    const loaded: Design[] = [];
    for (const { text } of buildable) loaded.push(await loadDesign(text, { ...plan.conditions, cells }));
    const byName = new Map(loaded.flatMap(rivalsOf).map((rival) => [rival.name, rival]));
    for (const { name } of loaded) byName.delete(name);
    const rivals = [...byName.values()];
    checkAlike(loaded);
    if (loaded.length > 0 && rivals.length === 0)
      warn?.(`no other circuit of the catalogue meets the spec of ${buildable[0].label}.`);
    const isAlone = buildable.length === 1 && !plan.designs.some(({ baseline }) => baseline);
    designs.push(
      ...own.map((design) => ({
        ...design,
        contends: true,
        ...(isAlone && design === buildable[0] && { baseline: true }),
      })),
      ...rivals.map(({ text, series, assume }) => ({
        text,
        label: text,
        series,
        assume,
        size: own[0].size,
        sized: true,
      })),
    );
    checkLimit(designs.length, LIMITS.sweepDesigns, 'designs in a study');
  }
  return { ...plan, designs };
}

function checkAlike([first, ...others]: readonly Design[]): void {
  const meets = (design: Design, asked: Design): boolean =>
    new Demand(asked.spec as Spec).portsIn(design.spec as Spec, () => design.netlist) !== undefined;
  const odd = others.find((other) => !meets(other, first) && !meets(first, other));
  if (odd)
    throw new InputError(
      `--rivals ranks circuits that do the same, and ${first.name} and ${odd.name} do not. Compare one at a time.`,
    );
}

interface Rival {
  readonly text: string;
  readonly series: string;
  readonly assume?: readonly string[];
  /** As its `Design` will have it. */
  readonly name: string;
}

/** A derived circuit comes once for each goal. Against a pipeline, a circuit with no clock is cut to the same latency. */
function rivalsOf({ name, spec }: Design): Rival[] {
  if (!spec)
    throw new InputError(`--rivals needs to know what ${name} computes. Add --spec, or --spec auto.`);
  if (spec.memory) return [];
  const demand = new Demand(spec);
  const guesses = guessesFrom(demand);
  return catalogue.flatMap((circuit) => {
    const match = memberFor(circuit, demand, guesses);
    if (!match) return [];
    const isCut =
      spec.latency &&
      (spec.interval ?? 1) === 1 &&
      !match.spec.latency &&
      !match.spec.trace &&
      !match.spec.interval;
    const stages: [string, string][] = isCut ? [['stages', String((spec.latency as number) + 1)]] : [];
    return ('goal' in circuit.parameters ? GOALS : [undefined]).map((goal, i) => {
      const aim: [string, string][] = goal && i > 0 ? [['goal', goal]] : [];
      const textOf = (parameters: Iterable<[string, string]>): string =>
        formatDesignText({ source: circuit.id, parameters: new Map(parameters) });
      const spelled = formatParameters(
        circuit,
        resolveParameters(circuit, new Map([...match.given, ...aim])),
      );
      return {
        text: textOf([...match.given, ...aim, ...stages]),
        series: textOf(aim),
        assume: match.assume,
        name: [`${circuit.id}:${spelled}`, ...stages.map((pair) => pair.join('='))].join(','),
      };
    });
  });
}

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];
const rising = (numbers: readonly bigint[]): bigint[] => distinct(numbers).sort((a, b) => Number(a - b));

/** The values worth trying for each parameter that sizes a circuit, from the numbers in a spec. */
function guessesFrom({ spec, bounds }: Demand): Record<string, string[]> {
  const nodes = (tree: Expression): Expression[] => [
    tree,
    ...('args' in tree ? tree.args.flatMap(nodes) : []),
  ];
  const all = (statementOf(spec) ?? []).flatMap(nodes);
  const constantIn = (tree: Expression): bigint[] => (tree.op === 'constant' ? [tree.value] : []);
  const divisors = distinct(all.flatMap((tree) => (tree.op === 'mod' ? constantIn(tree.args[1]) : [])));
  const sets = [spec.moduli ?? [], divisors, distinct(bounds)].filter(({ length }) => length > 0);
  const moduli = distinct([...sets.flat(), ...spec.outputs.map(({ width }) => 1n << BigInt(width))]);

  const isEven = (m: bigint): number => Number(m % 2n === 0n);
  const orders = sets.flatMap((set) => {
    const evenLast = set.toSorted((a, b) => isEven(a) - isEven(b));
    return [set, evenLast, evenLast.toReversed(), rising(set), rising(set).reverse()];
  });
  const widths = rising([...bounds, ...moduli].map((range) => BigInt(widthFor(range))));
  const near = rising(widths.flatMap((width) => [width - 1n, width]));
  const texts = (numbers: readonly bigint[]): string[] => numbers.map(String);
  const ports = BigInt(bounds.length);
  return {
    moduli: distinct(orders.map((set) => set.map(formatModulus).join(','))),
    m: moduli.map(formatModulus),
    p: texts(moduli.filter(isEven).map((m) => m / 2n)),
    width: texts(rising(bounds.map((range) => BigInt(widthFor(range))))),
    n: texts(rising([...near, ...near.map((width) => width / 2n)])),
    factor: texts(rising(all.flatMap(constantIn)).filter((k) => k > 1n)),
    k: [
      '',
      ...texts(
        rising([
          ...near,
          ...near.flatMap((a) => near.map((b) => a - b)),
          ...near.map((width) => width + 1n),
          16n,
          32n,
          64n,
        ]),
      ),
    ],
    operands: texts(ports > 2n ? [ports] : []),
    taps: texts(ports > 3n ? [ports / 2n] : []),
    rounds: ['', '1', '3'],
  };
}

/** The first member of a circuit's family that meets the spec. A parameter that is not guessed keeps its default. */
function memberFor(
  circuit: Circuit,
  demand: Demand,
  guesses: Record<string, string[]>,
): { given: Given; spec: Spec; assume: string[] } | undefined {
  const usual = resolveParameters(circuit, new Map());
  const tries = Object.entries(circuit.parameters).map(([name, parameter]) => {
    const isWord = ['string', 'boolean'].includes(typeof usual[name]) && !STYLES.includes(name);
    const others = isWord
      ? parameter
          .legal(usual)
          .split(', ')
          .filter((word) => word !== parameter.format(usual[name]))
      : [];
    // Where the moduli are the circuit's inner affair, its own serve.
    const own = name === 'moduli' && circuit.id.startsWith('datapath/') ? [''] : [];
    const guessed = guesses[name === 'k' && typeof usual.k === 'bigint' ? 'factor' : name];
    return (isWord || !guessed ? ['', ...others] : [...own, ...guessed]).map((text): [string, string] => [
      name,
      text,
    ]);
  });
  for (const pairs of crossProduct(tries)) {
    const given = new Map(pairs.filter(([, text]) => text !== ''));
    try {
      const values = resolveParameters(circuit, given);
      const spec = circuit.spec(values);
      const ports = demand.portsIn(spec, () => buildCircuit(circuit, values).netlist);
      if (ports) return { given, spec, assume: demand.assumptionsFor(spec, ports) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
