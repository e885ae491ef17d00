import type { Design } from '../../load/design.ts';
import { loopsOf } from '../../netlist/loops/loops.ts';
import { inStableState } from '../../netlist/loops/stable-states.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { pow2 } from '../../rns/integers.ts';
import { binary, type Domain, type Operand } from '../../spec/spec.ts';
import { restated, stated } from '../../spec/statement.ts';
import type { Verification } from '../../verify/verify.ts';
import type { CheckOptions } from './check.ts';

type Check = (design: Design, mapped: Netlist, options: CheckOptions) => Promise<Verification>;

/** The name of the port that says which state the loops hold, where they have a choice. */
const HELD = 'loop_state';

/** How many nets hold the state of a netlist's loops. */
const stateBits = (netlist: Netlist): number => loopsOf(netlist).flatMap(({ feedback }) => feedback).length;

/**
 * The verdict on a design with loops, or against one. Their state becomes one more operand, which the spec ignores,
 * so every stable state must meet it. An input that leaves a loop no stable state fails.
 */
export async function checkLooped(
  design: Design,
  mapped: Netlist,
  options: CheckOptions,
  check: Check,
): Promise<Verification> {
  const { against } = options;
  const [ownBits, otherBits] = [mapped, against?.design.netlist].map((netlist) =>
    netlist ? stateBits(netlist) : 0,
  );
  let name = HELD;
  while (
    mapped.inputs.some((port) => port.name === name) ||
    design.domain.operands.some((each) => each.name === name)
  )
    name += '_';
  const held = binary(name, pow2(ownBits + otherBits));
  const own = settled(design, mapped, held, 0);
  const other = against && settled(against.design, against.design.netlist, held, ownBits);

  const verdicts: Verification[] = [];
  for (const side of [own, ...(other ? [other] : [])].filter((each) => each.hasLoops)) {
    const stability = stabilityOf(side);
    verdicts.push(await check(stability, stability.netlist, { ...options, against: undefined }));
    if (verdicts.at(-1)?.status === 'failed') return { ...(verdicts.at(-1) as Verification), unstable: true };
  }
  const verdict = await check(own.design, own.design.netlist, {
    ...options,
    against: against && other && { ...against, design: other.design },
  });
  if (
    verdict.status === 'failed' ||
    verdicts.every(({ status, part }) => status === 'proved' || part?.proves)
  )
    return verdict;
  return { ...verdict, status: 'tested', part: verdict.part && { ...verdict.part, proves: false } };
}

interface Side {
  readonly design: Design;
  readonly isStable: number;
  readonly hasLoops: boolean;
}

/** The design without its loops, which take their states from `held`, from bit `first` on. */
function settled(design: Design, looped: Netlist, held: Operand, first: number): Side {
  const [{ name, width }] = held.ports;
  const { netlist, isStable } = inStableState(looped, { name, width, first });
  const withState = ({ operands, corners }: Domain): Pick<Domain, 'operands' | 'corners'> => ({
    operands: [...operands, held],
    corners: corners?.flatMap((corner) =>
      [0n, held.range - 1n].map((state) => ({ ...corner, [name]: state })),
    ),
  });
  const spec = design.spec && restated(design.spec, withState(design.spec));
  const domain = spec ?? { ...design.domain, ...withState(design.domain) };
  return {
    design: { ...design, netlist, spec, domain, origin: undefined },
    isStable,
    hasLoops: stateBits(looped) > 0,
  };
}

/** A design whose one output must be 1, and is so wherever each loop of `side` has a stable state. */
function stabilityOf({ design, isStable }: Side): Design {
  const { operands, accepts, assumptions, corners, interval, controls } = design.domain;
  const frame = { operands, accepts, corners, interval, controls, outputs: [{ name: 'stable', width: 1 }] };
  const spec = restated(stated({ ...frame, holds: 'stable = 1' }), { assumptions });
  const netlist = Object.freeze({ ...design.netlist, outputs: [{ name: 'stable', nets: [isStable] }] });
  return { ...design, netlist, spec, domain: spec };
}
