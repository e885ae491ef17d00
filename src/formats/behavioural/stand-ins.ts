// What Yosys must not take apart, it sees as a black box: gates, library cells, and modules that are netlists already.

import { type CellType, type GateKind, gate } from '../../netlist/cells.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import type { Module } from '../modules/module.ts';
import { portsOf } from '../modules/pins.ts';
import { singleInputGate } from '../modules/scope.ts';
import { type Delay, PRIMITIVES, rangeWidth, type Shape } from '../modules/syntax.ts';
import { THREE_STATE_GATES } from '../modules/three-state.ts';
import { scaled, type Timescale } from '../verilog/lexer.ts';
import {
  after,
  delayAt,
  find,
  inserted,
  inside,
  isName,
  nameOf,
  split,
  type Token,
  type Tokens,
  textOf,
} from '../verilog/tokens.ts';
import type { Item, Outline } from './outline.ts';

/** A delay passes through Yosys as a whole number of these parts of its unit. */
const PARTS = 1000;

const box = (name: string, parameters: Iterable<string>, ports: readonly string[]): string => {
  const list = [...parameters].map((each) => `parameter \\${each} = 0`).join(', ');
  return `(* blackbox *) module \\${name} ${list && `#(${list}) `}(${ports.join(', ')}); endmodule`;
};

export function moduleBox(module: Module, parameters: Iterable<string> = []): string {
  const ports = module.ports.map((wire) => {
    const { direction, range, signed } = module.declarationOf(wire);
    return `${direction} ${signed ? 'signed ' : ''}${range ? `[${rangeWidth(range) - 1}:0] ` : ''}\\${module.wireNames[wire]} `;
  });
  return box(module.name, parameters, ports);
}

/** By position, a cell's ports go as `order` has them, or else its outputs come first. `extra` are the ports that instances name, such as power pins. */
export function cellBox(
  name: string,
  cell: CellType,
  extra: Iterable<string> = [],
  parameters: readonly string[] = [],
  order: readonly string[] = [],
): string {
  const own = [...portsOf(cell)].map(([port, pins]) => ({
    port,
    width: pins.length,
    isInput: pins[0] < cell.inputs.length,
  }));
  const strays = [...extra]
    .filter((port) => !portsOf(cell).has(port))
    .map((port) => ({ port, width: 1, isInput: true }));
  const ports = [
    ...own.filter(({ isInput }) => !isInput),
    ...own.filter(({ isInput }) => isInput),
    ...strays,
  ];
  const rank = ({ port }: { port: string }): number =>
    order.includes(port) ? order.indexOf(port) : order.length;
  ports.sort((a, b) => rank(a) - rank(b));
  return box(
    name,
    parameters,
    ports.map(
      ({ port, width, isInput }) =>
        `${isInput ? 'input' : 'output'} ${width > 1 ? `[${width - 1}:0] ` : ''}\\${port} `,
    ),
  );
}

/**
 * Yosys 0.23 cuts every connection of an array of instances to the width of one port, if any of them is part of a signed
 * word or of a memory, or is `'0`. In braces they pass.
 */
function withSafeArrays(statement: Tokens): Tokens {
  const safe = (connection: Tokens): Tokens => {
    const [first, last] = [connection[0], connection[connection.length - 1]];
    if (first?.text === '.' && last.text === ')')
      return [...connection.slice(0, 3), ...safe(connection.slice(3, -1)), last];
    if (connection.length === 1 && /^'[01]$/.test(first.text))
      return [inserted(`1'b${first.text[1]}`, first)];
    return last?.text === ']' ? [inserted('{', first), ...connection, inserted('}', last)] : connection;
  };
  const pieces: Tokens[] = [];
  for (let at = 0; at < statement.length; at = after(statement, at)) {
    const group = statement.slice(at, after(statement, at));
    const isList = group[0].text === '(' && statement[at - 1]?.text === ']';
    const connections = isList
      ? split(group.slice(1, -1)).flatMap((each, i) => [
          ...(i > 0 ? [inserted(',', group[0])] : []),
          ...safe(each),
        ])
      : [];
    pieces.push(isList ? [group[0], ...connections, group[group.length - 1]] : group);
  }
  return pieces.flat();
}

/** Rewrites gates and user-defined primitives as instances of black boxes, which carry their delays as parameters. */
export class GateBoxes {
  private readonly boxes = new Map<string, { cell: CellType; timescale?: Timescale }>();
  private names = 0;

  constructor(
    private readonly primitives: ReadonlyMap<string, CellType>,
    private readonly keepsDelays: boolean,
    private readonly warn?: Warn,
  ) {}

  get text(): string[] {
    return [...this.boxes].map(([name, { cell }]) => cellBox(name, cell, [], ['RISE', 'FALL']));
  }

  /** The cell that an instance of one of the boxes stands for. */
  cellOf({ type, parameters }: Shape): { cell: CellType; delay?: Delay } | undefined {
    const found = typeof type === 'string' ? this.boxes.get(type) : undefined;
    if (!found) return undefined;
    const [rise, fall] = ['RISE', 'FALL'].map((name) =>
      scaled(Number(parameters?.get(name) ?? 0) / PARTS, found.timescale),
    );
    return { cell: found.cell, delay: rise || fall ? { rise, fall } : undefined };
  }

  /** The tokens of a module that change, each to what stands in its place. */
  editsOf({ items, tokens }: Outline, timescale?: Timescale): Map<Token, Tokens> {
    const edits = new Map<Token, Tokens>();
    for (const item of items) {
      const isAlone = item.isGenerated && /^(\)|else|:)$/.test(tokens[item.at - 1].text);
      const isGate =
        (item.kind === 'gate' &&
          [PRIMITIVES, THREE_STATE_GATES].some((kinds) => kinds.has(item.tokens[0].text))) ||
        this.primitives.has(nameOf(item.tokens[0] ?? tokens[0]));
      const isArray = item.kind === 'instance' && find(item.tokens, '[') < item.tokens.length;
      const statements = isGate
        ? this.gates(item, timescale)
        : isArray
          ? [item.tokens]
          : this.delayed(item, timescale);
      if (!statements) continue;
      const [first, end] = [item.tokens[0], tokens[item.at + item.tokens.length]];
      const all = statements.flatMap((statement) => [
        ...withSafeArrays(statement),
        inserted(';', statement[statement.length - 1]),
      ]);
      for (const token of [...item.tokens, end]) edits.set(token, []);
      edits.set(
        first,
        isAlone && statements.length > 1 ? [inserted('begin', first), ...all, inserted('end', end)] : all,
      );
    }
    return edits;
  }

  private head(cell: CellType, amounts: readonly Tokens[], at: Token, timescale?: Timescale): Token {
    const known = [...this.boxes].find(([, each]) => each.cell === cell && each.timescale === timescale)?.[0];
    const name = known ?? `rnsgate_gate_${this.boxes.size}`;
    this.boxes.set(name, { cell, timescale });
    const [rise, fall = rise] = amounts.map((amount) =>
      this.keepsDelays ? `$rtoi((${textOf(amount)}) * ${PARTS}.0 + 0.5)` : '1000000000',
    );
    return inserted(rise ? `${name} #(.RISE(${rise}), .FALL(${fall}))` : name, at);
  }

  private gates({ tokens }: Item, timescale?: Timescale): Tokens[] {
    const kind = nameOf(tokens[0]);
    let at =
      tokens[1]?.text === '(' && /^(supply|strong|pull|weak|highz)[01]$/.test(tokens[2].text)
        ? after(tokens, 1)
        : 1;
    if (at > 1 && inside(tokens, 1).some(({ text }) => text.startsWith('highz')))
      throw new InputError('this gate drives only one level. Write it as plain logic.', tokens[0]);
    const { amounts, end } = tokens[at]?.text === '#' ? delayAt(tokens, at + 1) : { amounts: [], end: at };
    at = end;
    return split(tokens.slice(at)).flatMap((instance) => {
      const open = find(instance, '(');
      const terminals = split(inside(instance, open));
      if (terminals.length < 2 || terminals.some(({ length }) => length === 0))
        throw new InputError(
          `${kind} takes its output and then its inputs, by position. Write ${kind} (y, a...).`,
          tokens[0],
        );
      const outputCount = kind === 'not' || kind === 'buf' ? terminals.length - 1 : 1;
      const inputs = terminals.slice(outputCount);
      const cell =
        this.primitives.get(kind) ??
        THREE_STATE_GATES.get(kind) ??
        (inputs.length === 1 ? singleInputGate(kind) : gate(kind as GateKind, inputs.length));
      const [start] = instance;
      return times(outputCount, (i) => [
        this.head(cell, amounts, start, timescale),
        isName(start) && i === 0 ? start : inserted(`rnsgate_${this.names++}`, start),
        ...instance.slice(Number(isName(start)), open + 1),
        ...[terminals[i], ...inputs].flatMap((terminal, j) =>
          j > 0 ? [inserted(',', terminal[0]), ...terminal] : terminal,
        ),
        instance[instance.length - 1],
      ]);
    });
  }

  /** An assignment with a delay drives its target through buffers that have it. */
  private delayed({ kind, tokens }: Item, timescale?: Timescale): Tokens[] | undefined {
    const mark = kind === 'process' ? tokens.findIndex(({ text }) => text === '#') : find(tokens, '#');
    if (!this.keepsDelays || !['assign', 'declaration', 'process'].includes(kind) || !tokens[mark])
      return undefined;
    if (kind !== 'assign') {
      this.warn?.(
        located('in RTL, only the # delays of gates and of assign are kept. This one is 0.', tokens[mark]),
      );
      return undefined;
    }
    const { amounts, end } = delayAt(tokens, mark + 1);
    return split(tokens.slice(end)).flatMap((assignment) => {
      const [at, equals, name] = [assignment[0], find(assignment, '='), `rnsgate_${this.names++}`];
      const target = textOf(assignment.slice(0, equals));
      const range = `[$bits(${target})-1:0]`;
      return [
        [inserted(`wire ${range} ${name}_in`, at), ...assignment.slice(equals)],
        [
          this.head(singleInputGate('buf'), amounts, at, timescale),
          inserted(`${name} ${range} ({${target}}, ${name}_in)`, at),
        ],
      ];
    });
  }
}
