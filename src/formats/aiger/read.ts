import { DFF, gate, INV } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { type Net, ZERO } from '../../netlist/words.ts';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { finishReading, inverters } from '../common/drafts.ts';
import { UniqueNames } from '../common/names.ts';
import { decodeText } from '../text-file.ts';

/** Stands in an AIGER file, which is lines of text around an optional binary part. */
class Cursor {
  line = 0;
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {}

  get atEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  refuse(problem: string): never {
    throw new InputError(problem, { file: this.file, line: this.line || 1 });
  }

  text(): string {
    if (this.atEnd) this.refuse('the file ends before all that its header counts. Write it again.');
    const found = this.bytes.indexOf(10, this.at);
    const [start, end] = [this.at, found < 0 ? this.bytes.length : found];
    this.at = end + 1;
    this.line++;
    return this.bytes.toString('utf8', start, end).trim();
  }

  numbers(what: string, least: number, most = least): number[] {
    const text = this.text();
    const fields = text.split(/\s+/);
    if (fields.length >= least && fields.length <= most && fields.every((field) => /^\d+$/.test(field)))
      return fields.map(Number);
    return this.refuse(
      `found ${JSON.stringify(text.slice(0, 40))} where ${what} belongs. Check the header's counts.`,
    );
  }

  /** An integer of the binary part: seven bits to a byte, lowest first. */
  delta(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 35 && !this.atEnd; weight *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    return this.refuse('the binary gates are damaged or cut short. Copy the file again, as binary.');
  }
}

/** Reads AIGER, ASCII or binary, as AND gates and inverters. Its latches are flip-flops on the port `clk`. */
export function parseAiger(bytes: Buffer, file: string, name: string): Netlist {
  const binary = bytes.toString('latin1', 0, 4) === 'aig ';
  const cursor = new Cursor(binary ? bytes : Buffer.from(decodeText(bytes, file).trimStart()), file);
  const [variables, inputCount, latchCount, outputCount, badCount, gateCount] = readHeader(
    cursor,
    binary,
    file,
  );

  const draft = new Draft(name, file);
  const nets = new Int32Array(variables + 1);
  const not = inverters(draft);
  const netOf = (literal: number): Net => {
    if (literal < 0 || literal > 2 * variables + 1)
      cursor.refuse(
        `there is no literal ${literal}: the header allows 0 to ${2 * variables + 1}. Mend one of them.`,
      );
    const variable = literal >> 1;
    if (variable > 0) nets[variable] ||= draft.addNet(`n${variable}`, cursor.line);
    const net = variable > 0 ? nets[variable] : ZERO;
    return literal & 1 ? not(net, cursor.line) : net;
  };
  const defined = (literal: number): Net =>
    literal > 1 && literal % 2 === 0
      ? netOf(literal)
      : cursor.refuse(`literal ${literal} cannot be defined. Use an even one, 2 or more.`);

  // The binary form leaves out the literals that it defines, since they count up.
  let counted = 0;
  const implied = (): number => 2 * ++counted;
  const inputs = times(inputCount, () => defined(binary ? implied() : cursor.numbers('an input', 1)[0]));
  const clock = latchCount > 0 ? draft.addNet() : undefined;
  for (let i = 0; i < latchCount; i++) {
    const [own, next, start = 0] = binary
      ? [implied(), ...cursor.numbers('a latch', 1, 2)]
      : cursor.numbers('a latch', 2, 3);
    if (start > 1 && start !== own)
      cursor.refuse(`a latch cannot start at ${start}. Use 0, 1 or its own literal.`);
    // Flip-flops start at 0, so one that must start at 1 stores its complement.
    const stored = start === 1 ? draft.addNet() : defined(own);
    const { line } = cursor;
    draft.addCell(DFF, [start === 1 ? not(netOf(next)) : netOf(next), clock as Net, stored], { line });
    if (start === 1) draft.addCell(INV, [stored, defined(own)], { line });
  }
  const outputs = times(outputCount + badCount, () => netOf(cursor.numbers('an output', 1)[0]));
  const and = gate('and');
  for (let i = 0; i < gateCount; i++) {
    const [own, left, right] = binary ? binaryGate(cursor, implied()) : cursor.numbers('an AND gate', 3);
    draft.addCell(and, [netOf(left), netOf(right), defined(own)], { line: binary ? 0 : cursor.line });
  }

  const symbols = readSymbols(cursor);
  // Bad-state properties follow the outputs, as outputs.
  for (let i = 0; i < badCount; i++) {
    const name = symbols.get(`b${i}`);
    if (name) symbols.set(`o${outputCount + i}`, name);
  }
  const portsOf = (kind: string, word: readonly Net[]): Port[] => {
    const unique = new UniqueNames();
    return word.map((net, i) => ({ name: unique.claim(symbols.get(kind + i) ?? kind + i), nets: [net] }));
  };
  draft.inputs = portsOf('i', inputs);
  draft.outputs = portsOf('o', outputs);
  for (const port of draft.inputs) draft.nameNet(port.nets[0], port.name);
  return finishReading(draft, clock);
}

/** The counts of variables, inputs, latches, outputs, bad-state properties and gates. */
function readHeader(cursor: Cursor, binary: boolean, file: string): number[] {
  const header = cursor.atEnd ? '' : cursor.text();
  if (!(binary ? /^aig(\s+\d+){5,9}$/ : /^aag(\s+\d+){5,9}$/).test(header))
    cursor.refuse('this is no AIGER header. Begin with "aag" or "aig" and five counts.');
  const [variables, inputs, latches, outputs, gates, bad = 0, ...others] = header
    .split(/\s+/)
    .slice(1)
    .map(Number);
  const place = { file, line: 1 };
  checkLimit(variables, LIMITS.cells, 'variables', place);
  checkLimit(inputs + outputs + bad, LIMITS.portBits, 'bits of ports', place);
  if (inputs + latches + gates > variables)
    cursor.refuse(`the header defines more than its ${variables} variables. Mend its counts.`);
  if (others.some((count) => count > 0))
    cursor.refuse(
      'constraints, justice and fairness belong to model checking. Write the circuit without them.',
    );
  if (outputs + bad === 0) cursor.refuse('the header counts no output. Add one.');
  return [variables, inputs, latches, outputs, bad, gates];
}

function binaryGate(cursor: Cursor, own: number): number[] {
  const left = own - cursor.delta();
  return [own, left, left - cursor.delta()];
}

/** Names by kind and position, such as `i0`. */
function readSymbols(cursor: Cursor): Map<string, string> {
  const symbols = new Map<string, string>();
  while (!cursor.atEnd) {
    const text = cursor.text();
    if (text[0] === 'c') break;
    const [, key, symbol] = /^([ilob]\d+)\s+(.+)$/.exec(text) ?? [];
    if (key) symbols.set(key, symbol);
    else if (text !== '')
      cursor.refuse(
        `found ${JSON.stringify(text.slice(0, 40))} where a name belongs. Check the header's counts.`,
      );
  }
  return symbols;
}
