import { exactLog2, product } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { chunks } from '../../support/lists.ts';
import { canDefer, type Plan, type Stage } from './derivation.ts';

const METHODS = ['flat', 'scaled', 'nested'] as const;
/** With more moduli than this, subsets are not searched for products of a special form. */
const MOST_GROUPED = 10;

const stageOf = (members: readonly number[], method: Stage['method'] = 'flat'): Stage => ({
  members,
  method,
  deferred: false,
});

/** The classical decompositions, after those that the forms of the moduli suggest. */
export function seedPlans(moduli: readonly bigint[]): Plan[] {
  const rising = [...moduli.keys()].sort((a, b) => (moduli[a] < moduli[b] ? -1 : 1));
  const isPower = (i: number): boolean => exactLog2(moduli[i]) !== undefined;
  const [power, odd] = [rising.filter(isPower), rising.filter((i) => !isPower(i))];
  const groups = specialGroups(odd, moduli);
  const singles = (order: readonly number[]): Stage[] => order.map((i) => stageOf([i]));
  const rests: Stage[][] = [
    groups.map((members) => stageOf(members)),
    groups.toReversed().map((members) => stageOf(members)),
    [stageOf(odd)],
    [stageOf(odd, 'scaled')],
    singles(odd),
    singles(odd.toReversed()),
    chunks(odd, Math.ceil(odd.length / 2) || 1).map((members) => stageOf(members, 'nested')),
  ];
  const plans = rests.flatMap((rest) => [
    [stageOf(power), ...rest],
    [...rest, stageOf(power)],
  ]);
  const [largest, ...others] = rising.toReversed();
  return [...plans, [stageOf([largest]), stageOf(others, 'scaled')], [stageOf(rising, 'scaled')]].map(
    (plan) => tidyPlan(plan, moduli),
  );
}

/** The plans that one change leads to: a stage's options, the order of two stages, or the place of one modulus. */
export function neighbours(plan: Plan, moduli: readonly bigint[], mayDefer: boolean): Plan[] {
  const found: Plan[] = [];
  plan.forEach((stage, at) => {
    if (mayDefer) found.push(plan.with(at, { ...stage, deferred: !stage.deferred }));
    for (const method of METHODS) found.push(plan.with(at, { ...stage, method }));
    found.push(plan.with(at, { ...stage, members: stage.members.toReversed() }));
    const next = plan[at + 1];
    if (next)
      found.push(
        plan.toSpliced(at, 2, next, stage),
        plan.toSpliced(at, 2, stageOf([...stage.members, ...next.members])),
      );
  });
  for (const moved of moduli.keys()) {
    const rest = plan.map(
      (stage): Stage => ({ ...stage, members: stage.members.filter((i) => i !== moved) }),
    );
    for (let at = 0; at <= rest.length; at++) {
      found.push(rest.toSpliced(at, 0, stageOf([moved])));
      if (rest[at]) found.push(rest.with(at, { ...rest[at], members: [...rest[at].members, moved] }));
    }
  }
  return found.map((each) => tidyPlan(each, moduli));
}

/** One spelling for plans that give the same circuit. */
function tidyPlan(plan: Plan, moduli: readonly bigint[]): Plan {
  return plan
    .filter(({ members }) => members.length > 0)
    .map(({ members, method, deferred }) => ({
      members: method === 'nested' ? members : members.toSorted((a, b) => a - b),
      method: members.length > 1 ? method : 'flat',
      deferred: deferred && canDefer(product(members.map((i) => moduli[i]))),
    }));
}

/** Groups moduli whose product is 2^a±1, the largest group first. The rest stand alone. */
function specialGroups(members: readonly number[], moduli: readonly bigint[]): number[][] {
  if (members.length > MOST_GROUPED) return members.map((i) => [i]);
  let best = members.slice(0, 1);
  for (let mask = 1; mask < 2 ** members.length; mask++) {
    const subset = members.filter((_, bit) => (mask >> bit) & 1);
    if (subset.length > best.length && specialForm(product(subset.map((i) => moduli[i])))) best = subset;
  }
  return best.length === 0
    ? []
    : [
        best,
        ...specialGroups(
          members.filter((i) => !best.includes(i)),
          moduli,
        ),
      ];
}
