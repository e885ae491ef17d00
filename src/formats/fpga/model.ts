import { InputError, type Place } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import { coverCell, coverOf } from '../blif/covers.ts';
import { Module } from '../modules/module.ts';
import { HIGH, LOW, type Parameters, reference } from '../modules/syntax.ts';
import { Lexer } from '../verilog/lexer.ts';
import { ModuleParser } from '../verilog/parser.ts';

/** Gives the ports of a primitive, and writes its logic into `model`. */
export type Primitive = (model: Model) => string;

export interface Register {
  readonly output: string;
  readonly clock: string;
  /** Its next value. */
  readonly data: string;
  readonly startsAtOne?: boolean;
  /** Conditions that set it with no clock, the strongest first, each with the value. */
  readonly forced?: readonly (readonly [condition: string, value: string])[];
}

export const bitOf = (table: bigint, row: number): number => Number((table >> BigInt(row)) & 1n);

/** An FPGA primitive with its parameters, being written as structural Verilog. */
export class Model {
  private readonly lines: string[] = [];
  private readonly tables: { output: string; inputs: readonly string[]; at(row: number): number }[] = [];

  constructor(
    private readonly name: string,
    private readonly parameters: Parameters,
    private readonly place: Place,
  ) {}

  /** Vendors also write a number as a string of hexadecimal digits. */
  number(name: string, usual = 0n): bigint {
    const value = this.parameters.get(name) ?? usual;
    if (typeof value === 'bigint') return value;
    const digits = /^(?:0x)?([\da-f]+)$/i.exec(value)?.[1];
    return digits ? BigInt(`0x${digits}`) : this.refuse(name);
  }

  /** One of `choices`, of which the first is the default. */
  choice(name: string, ...choices: string[]): string {
    const given = this.parameters.get(name) ?? choices[0];
    // Yosys may hand a string on as the number of its bytes.
    const text = typeof given === 'string' ? given : Buffer.from(given.toString(16), 'hex').toString();
    return choices.includes(text.toLowerCase()) ? text.toLowerCase() : this.refuse(name);
  }

  refuse(name: string): never {
    const cause = `${this.name} with ${name} = ${this.parameters.get(name)} is not read`;
    throw new InputError(`${cause}. Define the module, or give its model with -y.`, this.place);
  }

  add(statement: string): void {
    this.lines.push(statement);
  }

  assign(target: string, value: string): void {
    this.lines.push(`assign ${target} = ${value};`);
  }

  /** One cell, from its bits or a function of its row. The first input is the lowest bit of the row. */
  table(output: string, inputs: readonly string[], table: bigint | ((row: number) => number)): void {
    this.tables.push({ output, inputs, at: typeof table === 'bigint' ? (row) => bitOf(table, row) : table });
  }

  /** As in RTL, a condition that needs no clock acts within its cycle. */
  register({ output, clock, data, startsAtOne, forced = [] }: Register): void {
    const stored = `stored${this.lines.length}`;
    const force = (value: string): string =>
      forced.reduceRight((rest, [condition, set]) => `${condition} ? ${set} : ${rest}`, value);
    const flip = startsAtOne ? '~' : '';
    this.lines.push(`reg ${stored}; always @(posedge (${clock})) ${stored} <= ${flip}(${force(data)});`);
    this.assign(output, force(flip + stored));
  }

  moduleOf(primitive: Primitive): Module {
    const module = new Module(this.name, this.place.file ?? '', 0);
    const text = `(${primitive(this)}); ${this.lines.join(' ')} endmodule`.replaceAll('\n', ' ');
    new ModuleParser(new Lexer(text, { file: module.file, line: 0, start: 0 }), module).parse();
    module.isCell = true;
    for (const { output, inputs, at } of this.tables) {
      const rows = times(2 ** inputs.length, (row) => row);
      const used = [...inputs.keys()].filter((i) => rows.some((row) => at(row) !== at(row ^ (1 << i))));
      const own = times(2 ** used.length, (row) =>
        at(used.reduce((whole, i, j) => whole | (((row >> j) & 1) << i), 0)),
      );
      const [target, ...sources] = [output, ...used.map((i) => inputs[i])].map((name) =>
        reference(module.wire(name)),
      );
      if (used.length === 0) module.assign(target, own[0] ? HIGH : LOW, 0);
      else {
        const type = coverCell(
          used.length,
          coverOf(BigInt(`0b${own.reverse().join('')}`), used.length),
          true,
        );
        module.items.add({
          kind: 'instance',
          line: 0,
          shape: { type, connectionCount: used.length + 1 },
          connections: [...sources, target],
        });
      }
    }
    return module;
  }
}

/** A primitive whose outputs are these expressions. */
export function plain(ports: string, outputs: Readonly<Record<string, string>>): Primitive {
  return (model) => {
    for (const [output, value] of Object.entries(outputs)) model.assign(output, value);
    return ports;
  };
}

export function lookup(output: string, inputs: readonly string[], parameter: string, kind = ''): Primitive {
  return (model) => {
    model.table(output, inputs, model.number(parameter));
    return `output ${output}, input ${kind} ${inputs.join(', ')}`;
  };
}
