import { IntList } from '../../support/int-list.ts';
import {
  type Assignment,
  type Delay,
  type Expression,
  type Instance,
  reference,
  type Shape,
} from './syntax.ts';

/** The low three bits of an entry of the tape. The rest hold a wire, a count or an index into `objects`. */
const Tag = { nothing: 0, net: 1, bit: 2, object: 3, unary: 4, chain: 5, choice: 6, concat: 7 } as const;
const OPERATORS = ['~', '&', '|', '^', '!', '&&', '||', '~&', '~|', '~^', '^~'];
const ASSIGNMENT = -1;
/** So many shapes of one type are remembered. */
const RECENT_SHAPES = 16;

/**
 * The instances and assignments of a module, packed into a tape of integers. As objects, a million of them
 * would take more memory than all the rest of a run.
 */
export class Items {
  length = 0;
  readonly shapes: Shape[] = [];
  /** For each shape, how many instances have it. */
  readonly uses: number[] = [];
  private readonly recent = new Map<Shape['type'], number[]>();
  private readonly tape = new IntList();
  private readonly objects: unknown[] = [];
  private at = 0;

  add(item: Instance | Assignment): void {
    this.length++;
    this.tape.push(item.kind === 'instance' ? this.indexOf(item.shape) : ASSIGNMENT);
    this.tape.push(item.line);
    if (item.kind === 'instance') {
      this.keep(item.name);
      for (const connection of item.connections) this.pack(connection);
    } else {
      this.keep(item.delay);
      this.pack(item.target);
      this.pack(item.value);
      this.pack(item.clock);
    }
  }

  forEach(visit: (item: Instance | Assignment) => void): void {
    for (this.at = 0; this.at < this.tape.length; ) {
      const shape = this.next();
      const line = this.next();
      const entry = this.next();
      const kept = entry === Tag.nothing ? undefined : this.objects[entry >> 3];
      if (shape === ASSIGNMENT) {
        const [target, value, clock] = this.unpackAll(3);
        visit({ kind: 'assignment', line, target, value, clock, delay: kept as Delay | undefined });
      } else {
        const connections = this.unpackAll(this.shapes[shape].connectionCount);
        visit({
          kind: 'instance',
          line,
          shape: this.shapes[shape],
          name: kept as string | undefined,
          connections,
        });
      }
    }
  }

  private indexOf(shape: Shape): number {
    let recent = this.recent.get(shape.type);
    if (!recent) {
      recent = [];
      this.recent.set(shape.type, recent);
    }
    for (const index of recent) {
      if (!isAlike(this.shapes[index], shape)) continue;
      this.uses[index]++;
      return index;
    }
    if (recent.push(this.shapes.length) > RECENT_SHAPES) recent.shift();
    this.uses.push(1);
    return this.shapes.push(shape) - 1;
  }

  private keep(object: unknown): void {
    this.tape.push(object === undefined ? Tag.nothing : ((this.objects.push(object) - 1) << 3) | Tag.object);
  }

  private pack(expression: Expression | undefined): void {
    const { tape } = this;
    if (expression?.kind === 'net' && expression.range?.msb === expression.range?.lsb) {
      tape.push((expression.wire << 3) | (expression.range ? Tag.bit : Tag.net));
      if (expression.range) tape.push(expression.range.lsb);
    } else if (expression?.kind === 'unary') {
      tape.push((OPERATORS.indexOf(expression.operator) << 3) | Tag.unary);
      this.pack(expression.operand);
    } else if (expression?.kind === 'chain') {
      tape.push((OPERATORS.indexOf(expression.operator) << 3) | Tag.chain);
      tape.push(expression.operands.length);
      for (const operand of expression.operands) this.pack(operand);
    } else if (expression?.kind === 'choice') {
      tape.push(Tag.choice);
      for (const part of [expression.select, expression.ifOne, expression.ifZero]) this.pack(part);
    } else if (expression?.kind === 'concat') {
      tape.push((expression.copies << 3) | Tag.concat);
      tape.push(expression.parts.length);
      for (const part of expression.parts) this.pack(part);
    } else this.keep(expression);
  }

  private next(): number {
    return this.tape.items[this.at++];
  }

  private unpackAll(count: number): Expression[] {
    const expressions = new Array<Expression>(count);
    for (let i = 0; i < count; i++) expressions[i] = this.unpack() as Expression;
    return expressions;
  }

  private unpack(): Expression | undefined {
    const entry = this.next();
    const value = entry >> 3;
    switch (entry & 7) {
      case Tag.net:
        return reference(value);
      case Tag.bit: {
        const index = this.next();
        return reference(value, { msb: index, lsb: index });
      }
      case Tag.object:
        return this.objects[value] as Expression;
      case Tag.unary:
        return { kind: 'unary', operator: OPERATORS[value], operand: this.unpack() as Expression };
      case Tag.chain:
        return { kind: 'chain', operator: OPERATORS[value], operands: this.unpackAll(this.next()) };
      case Tag.choice: {
        const [select, ifOne, ifZero] = this.unpackAll(3);
        return { kind: 'choice', select, ifOne, ifZero };
      }
      case Tag.concat:
        return { kind: 'concat', parts: this.unpackAll(this.next()), copies: value };
      default:
        return undefined;
    }
  }
}

function isAlike(a: Shape, b: Shape): boolean {
  if (a.connectionCount !== b.connectionCount) return false;
  if (a.parameters?.size !== b.parameters?.size) return false;
  for (const [name, value] of a.parameters ?? []) if (b.parameters?.get(name) !== value) return false;
  if (a.delay?.rise !== b.delay?.rise || a.delay?.fall !== b.delay?.fall) return false;
  if (!a.ports || !b.ports) return a.ports === b.ports;
  for (let i = 0; i < a.ports.length; i++) if (a.ports[i] !== b.ports[i]) return false;
  return true;
}
