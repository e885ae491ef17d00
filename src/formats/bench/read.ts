import { BUF, type CellType, DFF, type GateKind, gate, INV } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { IntList } from '../../support/int-list.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { finishReading } from '../common/drafts.ts';
import { NameTable } from '../common/name-table.ts';
import { numberedLines } from '../text-file.ts';

const GATES = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR'];
const ONE_INPUT_CELLS = new Map([
  ['NOT', INV],
  ['INV', INV],
  ['BUF', BUF],
  ['BUFF', BUF],
  ['DFF', DFF],
]);

/** Reads the ISCAS `.bench` format. Its flip-flops name no clock, so they get the port `clk`. */
export function parseBench(text: string, file: string, name: string): Netlist {
  const draft = new Draft(name, file);
  const signals = new NameTable();
  const nets = new IntList();
  const netOf = (signal: string, line: number): Net => {
    const index = signals.numberOf(signal);
    if (index === nets.length) nets.push(draft.addNet(signal, line));
    return nets.items[index];
  };
  const outputNames = new Set<string>();
  let clock: Net | undefined;

  for (const [line, raw] of numberedLines(text)) {
    const statement = raw.replace(/#.*/, '').trim();
    if (statement === '') continue;
    const port = /^(input|output)\s*\(\s*([^\s()]+)\s*\)$/i.exec(statement);
    const tie = /^([^\s=]+)\s*=\s*(vdd|gnd)$/i.exec(statement);
    const cell = /^([^\s=]+)\s*=\s*(\w+)\s*\(([^()]*)\)$/.exec(statement);
    if (port?.[1].toLowerCase() === 'input')
      draft.inputs.push({ name: port[2], nets: [netOf(port[2], line)] });
    else if (port) {
      if (!outputNames.has(port[2])) draft.outputs.push({ name: port[2], nets: [netOf(port[2], line)] });
      outputNames.add(port[2]);
    } else if (tie) draft.join(netOf(tie[1], line), tie[2].toLowerCase() === 'vdd' ? ONE : ZERO, line);
    else if (cell) {
      const inputs = (cell[3].match(/[^\s,]+/g) ?? []).map((signal) => netOf(signal, line));
      const type = cellType(cell[2].toUpperCase(), inputs.length, { file, line });
      if (type === DFF) {
        clock ??= draft.addNet();
        inputs.push(clock);
      }
      draft.addCell(type, [...inputs, netOf(cell[1], line)], { line });
    } else {
      const forms = 'INPUT(a), OUTPUT(y) or y = NAND(a, b)';
      throw new InputError(`cannot read "${statement.slice(0, 60)}". Write ${forms}.`, { file, line });
    }
  }

  if (draft.outputs.length === 0) throw new InputError('there is no OUTPUT(...) line. Add one.', { file });
  return finishReading(draft, clock);
}

function cellType(kind: string, arity: number, place: Place): CellType {
  checkLimit(arity, LIMITS.wordBits, 'inputs of a gate', place);
  const single = ONE_INPUT_CELLS.get(kind);
  if (single && arity === 1) return single;
  if (GATES.includes(kind) && arity === 1) return ['AND', 'OR', 'XOR'].includes(kind) ? BUF : INV;
  if (GATES.includes(kind) && arity > 0) return gate(kind.toLowerCase() as GateKind, arity);
  if (single || GATES.includes(kind)) {
    throw new InputError(
      `${kind} has ${arity} inputs. Give it ${single ? 'exactly' : 'at least'} one.`,
      place,
    );
  }
  const known = [...GATES, ...ONE_INPUT_CELLS.keys()];
  throw new InputError(
    `there is no gate ${kind}. Use one of ${known.join(', ')}.${didYouMean(kind, known)}`,
    place,
  );
}
