import type { Example, ExampleValue } from '../../circuit/audit.ts';
import type { Design } from '../../load/design.ts';
import { compiledSimulation } from '../../sim/compiled/simulate.ts';
import { inputPorts, type Spec, type Values } from '../../spec/spec.ts';
import { times } from '../../support/lists.ts';
import type { Verdict } from './verdicts.ts';
import { findWord } from './words.ts';

/** A value for each cycle of a sequence, or just one; null where nothing is stated. */
export type Series = Readonly<Record<string, readonly (bigint | null)[]>>;

export interface JudgedExample extends Pick<Example, 'source' | 'design' | 'remark' | 'corrected'> {
  /** `paper` only where it has these values as they stand. */
  readonly origin: 'paper' | 'ours';
  readonly verdict: Verdict;
  readonly inputs: Series;
  readonly expected: Series;
  readonly actual: Series;
}

function seriesOf(values: Readonly<Record<string, ExampleValue>>): Series {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      [value].flat().map((each) => (each === undefined ? null : BigInt(each))),
    ]),
  );
}

/** The input ports in one cycle. A series that has ended keeps its last value. */
function vectorAt(spec: Spec, inputs: Series, cycle: number): Values {
  const given = (name: string): bigint | undefined =>
    inputs[name]?.[Math.min(cycle, inputs[name].length - 1)] ?? undefined;
  const vector: Record<string, bigint | undefined> = {};
  for (const control of spec.controls ?? []) vector[control.name] = control.at(cycle % (spec.interval ?? 1));
  for (const { name, ports } of spec.operands) {
    const operand = given(name);
    for (const port of ports) vector[port.name] = operand === undefined ? undefined : operand % port.modulus;
  }
  return Object.fromEntries(
    inputPorts(spec).map(({ name, width }) => {
      const value = given(name) ?? vector[name];
      if (value === undefined) throw new Error(`an example gives no value for the input ${name}.`);
      return [name, BigInt.asUintN(width, value)];
    }),
  );
}

/** Simulates an example, with the inner words that it names brought out as ports. */
export function runExample(example: Example, design: Design): JudgedExample {
  const spec = design.spec as Spec;
  const [inputs, expected] = [seriesOf(example.inputs), seriesOf(example.outputs)];
  const lists = [...Object.values(example.inputs), ...Object.values(example.outputs)].filter(Array.isArray);
  const isSequence = lists.length > 0;
  const operationCycles = spec.trace ? (spec.interval ?? 1) : (spec.latency ?? 0) + 1;
  const cycles = isSequence ? Math.max(...lists.map(({ length }) => length)) : operationCycles;

  const outputs = Object.keys(expected).map((name) => findWord(design.netlist, name));
  const simulate = compiledSimulation({ ...design.netlist, outputs });
  const results = simulate(times(cycles, (cycle) => vectorAt(spec, inputs, cycle)));
  const shown = isSequence ? results : results.slice(-1);
  const actual = Object.fromEntries(outputs.map(({ name }) => [name, shown.map((result) => result[name])]));

  const agrees = outputs.every(({ name, nets }) =>
    actual[name].every((value, cycle) => {
      const stated = expected[name][Array.isArray(example.outputs[name]) ? cycle : 0] ?? value;
      return value === (stated < 0n ? stated + (1n << BigInt(nets.length)) : stated);
    }),
  );
  const { source, remark, corrected } = example;
  return {
    source,
    design: example.design,
    origin: source === undefined || corrected !== undefined ? 'ours' : 'paper',
    remark,
    corrected,
    verdict: agrees ? 'holds' : 'fails',
    inputs,
    expected,
    actual,
  };
}
