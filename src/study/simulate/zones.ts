import type { Design } from '../../load/design.ts';
import { qca } from '../../mapping/qca/library.ts';
import { toMajority } from '../../mapping/qca/majority.ts';
import { registerStages } from '../../mapping/qca/pipeline.ts';
import { simulateZones, type ZoneOutputs } from '../../mapping/qca/simulate.ts';
import { randomOperations } from '../../sim/stimulus/stimulus.ts';
import type { Values } from '../../spec/spec.ts';
import { testCycles } from '../../verify/expectations.ts';

export interface ZoneOptions {
  /** Leave out the delay elements. */
  readonly unbalanced?: boolean;
  /** Default: 1000, or fewer for a large netlist. */
  readonly random?: number;
  readonly seed?: number;
}

/** How a design fares as QCA with a new vector in every clock cycle. This is the JSON output. */
export interface ZoneRun {
  readonly schema: 1;
  readonly design: string;
  readonly balanced: boolean;
  readonly technology: Readonly<Record<string, number>>;
  readonly status: 'tested' | 'failed';
  readonly vectors: string;
  readonly failures: string;
  /** The first wrong result, and the cycle in which its vector went in. A port with no value is null. */
  readonly counterexample?: {
    readonly cycle: number;
    readonly inputs: Values;
    readonly expected: Values;
    readonly actual: Readonly<Record<string, bigint | null>>;
  };
}

/** A default run evaluates about this many cells. */
const DEFAULT_WORK = 2e7;

/** Judges the zone-clocked circuit by the design's spec, or without one by the source netlist. */
export function runZones(design: Design, { unbalanced, random, seed = 1 }: ZoneOptions = {}): ZoneRun {
  const { netlist, domain, spec } = design;
  const mapped = unbalanced ? toMajority(netlist) : qca.map(netlist);
  const count = random ?? [1000, 100].find((each) => each * mapped.cellCount <= DEFAULT_WORK) ?? 10;
  const stages = registerStages(netlist);
  const cycles = testCycles(netlist, domain, spec, [...randomOperations(domain, count + stages, seed)]);
  const vectors = cycles.slice(0, count).map(({ inputs }) => inputs);
  const results = simulateZones(mapped, vectors);

  const widths = new Map(netlist.outputs.map(({ name, nets }) => [name, nets.length]));
  const isWrong = (actual: ZoneOutputs, cycle: number): boolean =>
    Object.entries(cycles[cycle + stages].expected).some(
      ([name, value]) => actual[name] !== BigInt.asUintN(widths.get(name) ?? 0, value),
    );
  const wrong = [...results.keys()].filter((cycle) => isWrong(results[cycle], cycle));
  const [first] = wrong.slice(0, 1).map((cycle) => ({
    cycle,
    inputs: vectors[cycle],
    expected: cycles[cycle + stages].expected,
    actual: Object.fromEntries(Object.entries(results[cycle]).map(([name, value]) => [name, value ?? null])),
  }));
  return {
    schema: 1,
    design: design.name,
    balanced: !unbalanced,
    technology: qca.figures?.(mapped) ?? {},
    status: first ? 'failed' : 'tested',
    vectors: String(count),
    failures: String(wrong.length),
    counterexample: first,
  };
}
