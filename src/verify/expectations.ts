import type { Netlist } from '../netlist/netlist.ts';
import { compiledSimulation } from '../sim/compiled/simulate.ts';
import { vectorsOf } from '../sim/stimulus/stimulus.ts';
import type { Domain, Spec, Values } from '../spec/spec.ts';
import { times } from '../support/lists.ts';

/** One clock cycle of a test. An output that is not prescribed in it is absent from `expected`. */
export interface TestCycle {
  readonly inputs: Values;
  readonly expected: Values;
}

/** Operations as cycles with their right outputs: the spec's, or without one the netlist's own. */
export function testCycles(
  netlist: Netlist,
  domain: Domain,
  spec: Spec | undefined,
  operations: readonly Values[],
): TestCycle[] {
  const { latency = 0, interval = 1, warmUp = 0 } = spec ?? {};
  const idle = Object.fromEntries(domain.operands.map(({ name }) => [name, 0n]));
  const draining = new Array<Values>(Math.floor(latency / interval)).fill(operations[operations.length - 1]);
  const vectors = [...vectorsOf(domain, [...times(warmUp, () => idle), ...operations, ...draining])];
  const simulated = !spec || spec.canonical || spec.holds ? compiledSimulation(netlist)(vectors) : [];

  const expectedIn = (cycle: number): Values => {
    if (!spec) return simulated[cycle];
    const due = spec.trace ? Math.floor(cycle / interval) : (cycle - warmUp - latency) / interval;
    const operands = operations[due];
    if (!operands) return {};
    const wanted =
      spec.trace?.(operands, cycle % interval) ??
      spec.reference(operands, (ago) => operations[due - ago] ?? idle, due);
    // Where a result has several codes, the one that the netlist gives will do if it is right.
    if (spec.holds)
      return spec.holds(operands, simulated[cycle])
        ? simulated[cycle]
        : otherThan(simulated[cycle], wanted, spec);
    const canonical = spec.canonical?.(simulated[cycle]);
    return canonical && Object.keys(wanted).every((name) => canonical[name] === wanted[name])
      ? simulated[cycle]
      : wanted;
  };
  return vectors.map((inputs, cycle) => ({ inputs, expected: expectedIn(cycle) }));
}

/** Outputs that a wrong result does not match, so that a test fails there even if the spec fixes no value. */
function otherThan(wrong: Values, wanted: Values, { outputs }: Spec): Values {
  const fixed = outputs.flatMap(({ name, width }) =>
    name in wanted ? [[name, BigInt.asUintN(width, wanted[name])] as const] : [],
  );
  if (fixed.some(([name, value]) => wrong[name] !== value)) return Object.fromEntries(fixed);
  return Object.fromEntries(outputs.map(({ name, width }) => [name, BigInt.asUintN(width, ~wrong[name])]));
}
