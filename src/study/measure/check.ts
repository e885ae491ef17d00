import type { Design } from '../../load/design.ts';
import { withOutputs } from '../../load/port-map.ts';
import type { Rival } from '../../load/rival.ts';
import { hasLoop } from '../../netlist/loops/loops.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import type { EquivalenceOptions } from '../../verify/equivalence/equivalence.ts';
import { UNCHECKED, type Verification, verify } from '../../verify/verify.ts';

export interface CheckOptions extends EquivalenceOptions {
  /** Judge by another design, in place of the spec. */
  readonly against?: Rival;
}

/** The verdict on a design, from its netlist as mapped. */
export async function checkDesign(
  design: Design,
  mapped: Netlist,
  options: CheckOptions,
): Promise<Verification> {
  const verdict = await judge(design, mapped, options);
  return options.prove && !options.part && ['tested', 'unchecked'].includes(verdict.status)
    ? { ...verdict, undecided: true }
    : verdict;
}

async function judge(design: Design, mapped: Netlist, options: CheckOptions): Promise<Verification> {
  const { spec, origin } = design;
  if ((spec || options.against) && [mapped, options.against?.design.netlist ?? mapped].some(hasLoop))
    return (await import('./loops.ts')).checkLooped(design, mapped, options, judge);
  if (options.against)
    return (await import('./against.ts')).checkAgainst(design, mapped, options.against, options);
  if (!spec) return UNCHECKED;
  const [judged, source] = [mapped, design.netlist].map((netlist) => withOutputs(netlist, spec.outputs));
  return verify(judged, spec, { ...options, origin, source });
}
