import { type Code, type Procedure, statementsOf, type Value } from '../code.ts';
import type { Operand } from './assembler.ts';
import { onStack, PARAMETER_BYTES } from './frame.ts';

/** Some statements, by their numbers in the order of the text. */
interface Block {
  readonly outer?: Block;
  readonly isLoop: boolean;
  readonly weight: number;
  end: number;
}

/** The statements from..to in which a variable may hold something that is still to be read. */
interface Life {
  from: number;
  to: number;
  weight: number;
  /** Whether it may be read before it is set. */
  isReadFirst: boolean;
}

const PASSES_OF_A_LOOP = 8;

/**
 * A variable that is first set in some block, and used nowhere outside it, is born at that statement in every pass.
 * Any other lives from the start. Each lives to its last use, or to the end of a loop round it that began after its birth.
 */
export function livesOf({ locals, parameters, body }: Procedure): (Life | undefined)[] {
  const uses = locals.map((): { at: number; block: Block; sets: boolean }[] => []);
  const calls: number[] = [];
  let at = 0;
  const read = (value: Value | undefined, block: Block): void => {
    if (value?.op === 'local') uses[value.number].push({ at, block, sets: false });
    for (const operand of value?.operands ?? []) read(operand, block);
  };
  const walk = (code: Code, outer: Block | undefined, isLoop: boolean, condition?: Value): Block => {
    const block = { outer, isLoop, weight: (outer?.weight ?? 1) * (isLoop ? PASSES_OF_A_LOOP : 1), end: 0 };
    for (const statement of statementsOf(code)) {
      at++;
      if (statement.does === 'loop') {
        walk(statement.body, block, true, statement.value);
        continue;
      }
      if (statement.does === 'call') {
        for (const value of [...statement.given, statement.index]) read(value, block);
        calls.push(at);
      } else read(statement.value, block);
      if ('place' in statement) read(statement.place, block);
      if ('local' in statement && statement.local)
        uses[statement.local.number].push({ at, block, sets: true });
      if (statement.does === 'branch')
        for (const arm of [statement.body, statement.otherwise]) walk(arm, block, false);
    }
    at++;
    read(condition, block);
    block.end = at;
    return block;
  };
  const top = walk(body, undefined, false);

  const isIn = (block: Block | undefined, outer: Block): boolean =>
    block !== undefined && (block === outer || isIn(block.outer, outer));
  return uses.map((all, local) => {
    if (all.length === 0) return undefined;
    const isReadFirst =
      local < parameters || !all[0].sets || !all.every(({ block }) => isIn(block, all[0].block));
    const [from, home] = isReadFirst ? [0, top] : [all[0].at, all[0].block];
    const life = { from, to: 0, weight: 0, isReadFirst };
    for (const use of all) {
      life.to = Math.max(life.to, use.at);
      life.weight += use.block.weight;
      for (let block = use.block; block !== home; block = block.outer as Block)
        if (block.isLoop) life.to = Math.max(life.to, block.end);
    }
    // No register outlasts a call.
    if (calls.some((call) => life.from <= call && call <= life.to)) life.weight = 0;
    return life;
  });
}

/** Gives registers to the variables that are used most, and the stack to the others. */
export function homesOf(
  { locals, vectorBytes }: Procedure,
  lives: readonly (Life | undefined)[],
  registers: { readonly scalar: readonly number[]; readonly vector: readonly number[] },
): { homes: Operand[]; bytes: number } {
  const homes: Operand[] = [];
  const tenants = {
    scalar: registers.scalar.map((): Life[] => []),
    vector: registers.vector.map((): Life[] => []),
  };
  const used = [...lives.entries()].filter((entry): entry is [number, Life] => entry[1] !== undefined);
  let bytes = PARAMETER_BYTES;
  for (const [local, life] of used.sort(([, a], [, b]) => b.weight - a.weight)) {
    const kind = locals[local] === 'vector' ? 'vector' : 'scalar';
    const free = tenants[kind].findIndex((others) =>
      others.every(({ from, to }) => to < life.from || life.to < from),
    );
    if (free >= 0 && life.weight > 0) {
      tenants[kind][free].push(life);
      homes[local] = registers[kind][free];
      continue;
    }
    const size = kind === 'vector' ? vectorBytes : 8;
    bytes = size * Math.ceil(bytes / size) + size;
    homes[local] = onStack(bytes - size);
  }
  return { homes, bytes };
}
