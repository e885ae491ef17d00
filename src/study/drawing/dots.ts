import { type AdderGroup, groupLabel, netsOfGroup } from '../../blocks/sums/adder-log.ts';
import { blockPaths, type Netlist } from '../../netlist/netlist.ts';
import { isConstant, type Net, ZERO } from '../../netlist/words.ts';
import { times } from '../../support/lists.ts';

/** For each column, its bits: three or two together enter an adder, and one alone waits. */
export type DotStage = readonly (readonly (readonly Net[])[])[];

interface Dot {
  readonly column: number;
  /** Its net while the circuit was built, and in the netlist; there it is -1 if nothing reads it. */
  readonly built: Net;
  readonly net: Net;
  /** The stage that made it, or 0. */
  readonly born: number;
  taken?: { readonly stage: number; readonly with: readonly Dot[] };
}

/** Groups of adders that feed each other. */
export interface AdderTree {
  readonly name: string;
  readonly blocks: readonly number[];
  readonly dots: readonly Dot[];
}

/** The carry-save trees of a netlist, from the log of its building. */
export function adderTrees(netlist: Netlist, groups: readonly AdderGroup[]): AdderTree[] {
  const labels = new Map(
    netlist.blocks.flatMap(({ labels: own }, block) =>
      own.map(({ name, nets }) => [name, { block, nets }] as const),
    ),
  );
  let trees: { blocks: number[]; dots: Dot[] }[] = [];
  for (const [index, group] of groups.entries()) {
    const label = labels.get(groupLabel(index));
    if (!label) continue;
    const finished = new Map(
      netsOfGroup(group).map((net, i) => [net, isConstant(net) ? net : label.nets[i] || -1]),
    );
    const isGiven = ({ taken, born, built, column }: Dot): boolean =>
      !taken && born > 0 && !isConstant(built) && group.columns[column]?.includes(built);
    const feeding = trees.filter(({ dots }) => dots.some(isGiven));
    const dots = feeding.flatMap((tree) => tree.dots);
    trees = [
      ...trees.filter((tree) => !feeding.includes(tree)),
      { blocks: [...feeding.flatMap(({ blocks }) => blocks), label.block], dots },
    ];
    addGroup(dots, group, (net) => finished.get(net) as Net);
  }
  const paths = blockPaths(netlist);
  return trees
    .filter(({ dots }) => dots.some(({ born, net }) => born > 0 && net > 1))
    .map((tree) => ({ ...tree, name: paths[Math.max(...tree.blocks)] }));
}

function addGroup(dots: Dot[], { columns, adders }: AdderGroup, netOf: (built: Net) => Net): void {
  const free = dots.filter(({ taken }) => !taken);
  const add = (column: number, built: Net, born: number): Dot => {
    dots.push({ column, built, net: netOf(built), born });
    return dots[dots.length - 1];
  };
  const pick = (from: Dot[], column: number, built: Net): Dot[] => {
    const at = from.findIndex((dot) => dot.column === column && dot.built === built);
    return at < 0 ? [] : from.splice(at, 1);
  };
  const pools = columns.map((bits, column) =>
    bits.filter((net) => net !== ZERO).map((net) => pick(free, column, net)[0] ?? add(column, net, 0)),
  );
  const before = Math.max(0, ...pools.flat().map(({ born }) => born));
  for (const { column, inputs, sum, carry, carryColumn, stage: own } of adders) {
    if (inputs.filter((net) => net !== ZERO).length < 2) continue;
    const taken = inputs.flatMap((net) => pick(pools[column], column, net));
    const stage = own === undefined ? 1 + Math.max(...taken.map(({ born }) => born)) : before + own;
    for (const dot of taken) dot.taken = { stage, with: taken };
    for (const [at, net] of [
      [column, sum],
      [carryColumn, carry],
    ]) {
      if (at === undefined || net === undefined || net === ZERO) continue;
      const dot = add(at, net, stage);
      pools[at]?.push(dot);
    }
  }
}

/** The bits before each stage of a tree, and last those that it leaves. */
export function stagesOf({ dots }: AdderTree): DotStage[] {
  const [width, depth] = [(dot: Dot) => dot.column, (dot: Dot) => dot.born].map((of) =>
    dots.reduce((most, dot) => Math.max(most, of(dot) + 1), 0),
  );
  const byColumn = times(width, (column) => dots.filter((dot) => dot.column === column));
  return times(depth, (done) =>
    byColumn.map((column) => {
      const alive = column.filter(({ born, taken }) => born <= done && !(taken && taken.stage <= done));
      const groups = new Set(alive.map((dot) => (dot.taken?.stage === done + 1 ? dot.taken.with : [dot])));
      return [...groups].sort((a, b) => b.length - a.length).map((group) => group.map(({ net }) => net));
    }),
  );
}
