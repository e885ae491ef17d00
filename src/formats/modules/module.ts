import { InputError } from '../../support/errors.ts';
import { IntList } from '../../support/int-list.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { NameTable } from '../common/name-table.ts';
import { Items } from './items.ts';
import {
  complement,
  type Declaration,
  type Expression,
  type Parameters,
  reference,
  type Wire,
} from './syntax.ts';

/** A module of a Verilog, BLIF or Yosys JSON file, before it is flattened. */
export class Module {
  readonly ports: Wire[] = [];
  readonly items = new Items();
  private readonly wires = new NameTable();
  readonly wireNames: readonly string[] = this.wires.names;
  /** The first constant with x or z bits. */
  unknownBits?: { readonly text: string; readonly line: number };
  /** What `defparam` gives each instance, by its name. */
  readonly overrides = new Map<string, Parameters>();
  /** The level that a wire takes where nothing drives it. */
  readonly pulled = new Map<Wire, boolean>();
  /** Set for one that stands for a cell, such as an FPGA's: its gates make no block. */
  isCell = false;
  /** Most wires share the first of these, so each holds only an index. */
  private readonly declarations: Declaration[] = [{}];
  private readonly declared = new IntList();
  private readonly lines = new IntList();

  constructor(
    readonly name: string,
    readonly file: string,
    readonly line: number,
  ) {}

  /** An empty stub gives the ports of a cell, and defines nothing. */
  get isStub(): boolean {
    return this.items.length === 0;
  }

  /** The wire of a name. One that is never declared has one bit. */
  wire(name: string): Wire {
    return this.enter(this.wires.numberOf(name));
  }

  /** A wire that no name leads to. */
  addWire(name: string): Wire {
    return this.enter(this.wires.addHidden(name));
  }

  declarationOf(wire: Wire): Declaration {
    return this.declarations[this.declared.items[wire]];
  }

  /** The line of a wire's first declaration, or 0. */
  lineOf(wire: Wire): number {
    return this.lines.items[wire];
  }

  /** Adds to what is known of a wire. */
  declare(wire: Wire, { direction, range, signed }: Declaration, line: number): void {
    this.lines.items[wire] ||= line;
    if (!direction && !range && !signed) return;
    const known = this.declarationOf(wire);
    const differs = <T>(a?: T, b?: T): boolean => a !== undefined && b !== undefined && a !== b;
    if (
      differs(known.direction, direction) ||
      differs(known.range?.msb, range?.msb) ||
      differs(known.range?.lsb, range?.lsb)
    ) {
      const cause = `${this.wireNames[wire]} is declared otherwise on line ${this.lineOf(wire)}`;
      throw new InputError(`${cause}. Make the two agree.`, { file: this.file, line });
    }
    this.redeclare(wire, {
      direction: known.direction ?? direction,
      range: known.range ?? range,
      signed: known.signed || signed,
    });
  }

  redeclare(wire: Wire, declaration: Declaration): void {
    this.declared.items[wire] = this.declarations.push(declaration) - 1;
  }

  assign(target: Expression, value: Expression, line: number, clock?: Expression): void {
    this.items.add({ kind: 'assignment', line, target, value, clock });
  }

  /** Flip-flops start at 0, so one that must start at 1 stores its complement. */
  addRegister([data, clock, output]: readonly Expression[], startsAtOne: boolean, line: number): void {
    const stored = startsAtOne ? reference(this.addWire('')) : output;
    this.assign(stored, startsAtOne ? complement(data) : data, line, clock);
    if (startsAtOne) this.assign(output, complement(stored), line);
  }

  private enter(wire: Wire): Wire {
    if (wire < this.lines.length) return wire;
    if (wire >= LIMITS.names) checkLimit(wire + 1, LIMITS.names, 'names in a module', this);
    this.lines.push(0);
    this.declared.push(0);
    return wire;
  }
}

/** Adds a module to those of its file. */
export function defineModule(modules: Map<string, Module>, module: Module): void {
  const earlier = modules.get(module.name);
  if (earlier) {
    const cause = `module ${module.name} is already defined on line ${earlier.line}`;
    throw new InputError(`${cause}. Remove or rename one.`, module);
  }
  modules.set(module.name, module);
}
