import type { Design } from '../design/design.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { UNCHECKED, type Verification, type VerifyOptions, verify } from '../verify/verify.ts';

export type CheckOptions = VerifyOptions;

/** The verdict on a design, from its netlist as mapped. */
export async function checkDesign(
  design: Design,
  mapped: Netlist,
  options: CheckOptions,
): Promise<Verification> {
  return design.spec ? verify(mapped, design.spec, { ...options, origin: design.origin }) : UNCHECKED;
}
