import type { Design } from '../design/design.ts';
import { withOutputs } from '../design/port-map.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { UNCHECKED, type Verification, type VerifyOptions, verify } from '../verify/verify.ts';

export type CheckOptions = VerifyOptions;

/** The verdict on a design, from its netlist as mapped. */
export async function checkDesign(
  design: Design,
  mapped: Netlist,
  options: CheckOptions,
): Promise<Verification> {
  return design.spec
    ? verify(withOutputs(mapped, design.spec.outputs), design.spec, { ...options, origin: design.origin })
    : UNCHECKED;
}
