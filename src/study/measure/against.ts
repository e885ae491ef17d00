import { findPort } from '../../formats/vectors/port-values.ts';
import { type Design, shapesOf } from '../../load/design.ts';
import { parsePortMap } from '../../load/design-text.ts';
import { conform, type Interface, withOutputs } from '../../load/port-map.ts';
import type { Rival } from '../../load/rival.ts';
import { checkSimulable } from '../../netlist/clocks.ts';
import { type WithDontCares, zeroedWhere } from '../../netlist/logic/dont-cares.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { namesIn } from '../../spec/expression/tree.ts';
import { binary, type Domain } from '../../spec/spec.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import {
  checkEquivalence,
  type Equivalence,
  type EquivalenceOptions,
} from '../../verify/equivalence/equivalence.ts';
import { boundsOf } from '../../verify/equivalence/questions.ts';

function interfaceOf({ name, spec }: Design, netlist: Netlist): Interface {
  return {
    owner: name,
    inputs: shapesOf(netlist.inputs),
    outputs: spec?.outputs ?? shapesOf(netlist.outputs),
  };
}

/** Compares a design, as mapped, with another on the inputs that are valid for both. */
export async function checkAgainst(
  design: Design,
  mapped: Netlist,
  { design: other, spec, ports, warn }: Rival,
  options: EquivalenceOptions,
): Promise<Equivalence> {
  // Checked apart, so that a fault is told in its own file's names.
  for (const netlist of [design.netlist, other.netlist]) {
    cellOrder(netlist);
    checkSimulable(netlist);
  }
  // A spec is written over its own ports, so the side that has one keeps them.
  const keepsOwn = design.spec !== undefined;
  const [kept, fitted] = keepsOwn ? [mapped, other.netlist] : [other.netlist, mapped];
  const wanted = interfaceOf(keepsOwn ? design : other, kept);
  if (!design.spec && !other.spec && ports === undefined) checkWidths(fitted, wanted);
  // With --spec, the pairs are for the spec's names, which the other design may already have.
  const own = [...fitted.inputs, ...fitted.outputs];
  const isNamed =
    spec !== undefined && [...wanted.inputs, ...wanted.outputs].every(({ name }) => findPort(own, name));
  const fit = (netlist: Netlist, tell: Warn = () => {}): Netlist =>
    withOutputs(conform(netlist, wanted, parsePortMap(isNamed ? undefined : ports), tell), wanted.outputs);
  const renamed = fit(fitted, warn);
  const keep = (netlist: Netlist): Netlist => withOutputs(netlist, shapesOf(renamed.outputs));
  let [actual, expected] = keepsOwn ? [keep(kept), renamed] : [renamed, keep(kept)];
  const { dontCares } = other.netlist as WithDontCares;
  if (dontCares && !other.spec && storageCells(mapped).length === 0) {
    const ignored = (keepsOwn ? fit : keep)(dontCares);
    [actual, expected] = [zeroedWhere(actual, ignored), zeroedWhere(expected, ignored)];
    warn?.(`the outputs are not compared where the .exdc of ${other.name} does not care.`);
  } else if (dontCares)
    warn?.(`the .exdc of ${other.name} is left out, since there is a spec or a register.`);

  const depths = [actual, expected].map(pipelineDepth);
  const latencies = [design, other].map((each, i) =>
    depths.includes(undefined) ? latencyOf(each) : depths[i],
  );
  const [ours, theirs] = latencies.map((latency, i) => latency ?? latencies[1 - i] ?? 0);
  const domain = sharedDomain(keepsOwn ? design.domain : other.domain, keepsOwn ? other.spec : undefined);
  const verdict = await checkEquivalence(
    { netlist: actual, latency: ours, source: (keepsOwn ? keep : fit)(design.netlist) },
    { netlist: expected, latency: theirs },
    domain,
    { ...options, sharedSpec: design.spec ?? other.spec },
  );
  return { ...verdict, against: other.name };
}

const latencyOf = ({ spec }: Design): number | undefined =>
  spec && (spec.latency ?? (spec.trace ? (spec.interval ?? 1) - 1 : 0));

/** With no spec, nothing says that an input's high bits are 0. */
function checkWidths({ inputs, file }: Netlist, wanted: Interface): void {
  const widths = new Map(wanted.inputs.map(({ name, width }) => [name, width]));
  const wider = inputs.find(({ name, nets }) => nets.length > (widths.get(name) ?? Infinity));
  if (!wider) return;
  const cause = `input ${wider.name} has ${wider.nets.length} bits, and in ${wanted.owner} ${widths.get(wider.name)}`;
  throw new InputError(`${cause}. Compare designs of one size, or pair bits with --ports.`, { file });
}

/** The inputs of `first`, less those that put a value on a port which `second` does not allow. */
function sharedDomain(first: Domain, second?: Domain): Domain {
  const bounds = new Map(second?.operands.flatMap(boundsOf));
  const isNarrowed = ([name, bound]: [string, bigint]): boolean => (bounds.get(name) ?? bound) < bound;
  if (!first.operands.flatMap(boundsOf).some(isNarrowed)) return first;
  const operands = first.operands.flatMap((operand) =>
    boundsOf(operand).map((entry, i) =>
      binary(
        entry[0],
        isNarrowed(entry) ? (bounds.get(entry[0]) as bigint) : entry[1],
        operand.ports[i].width,
      ),
    ),
  );
  // An assumption goes on holding where its operands keep their names.
  const isKept = (name: string): boolean =>
    first.operands.some(
      (each) => each.name === name && each.ports.length === 1 && each.ports[0].name === name,
    );
  const assumptions = first.assumptions?.filter((tree) => namesIn(tree, 'operand').every(isKept));
  return { operands, assumptions, interval: first.interval, controls: first.controls };
}
