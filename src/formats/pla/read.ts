import { gate } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { finishReading, inverters } from '../common/drafts.ts';
import { numberedLines } from '../text-file.ts';

/** A product term, with a character for each column from the left. */
export interface Cube {
  /** `0`, `1` or `-`. */
  readonly inputs: string;
  /** `1` or `0` where the term sets that value, `-` where it is a don't-care, `~` where it says nothing. */
  readonly outputs: string;
  readonly line: number;
}

/** A two-level function as Espresso writes it. The leftmost column is the most significant bit. */
export interface Pla {
  readonly inputCount: number;
  readonly outputCount: number;
  readonly inputNames?: readonly string[];
  readonly outputNames?: readonly string[];
  readonly cubes: readonly Cube[];
  /** The value of an output that no term covers. */
  readonly otherwise: '0' | '1' | '-';
}

const TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr'];
/** These guide a minimiser, and leave the function as it is. */
const HINTS = ['.phase', '.pair', '.model', '.name'];

/** Reads the Espresso PLA format. */
export function parsePla(text: string, file: string): Pla {
  const settings = new Map<string, { values: string[]; place: Place }>();
  const count = (key: string, place: Place): number => {
    const setting = settings.get(key);
    if (!setting) throw new InputError(`the line ${key} is missing. Give it before the terms.`, place);
    if (!/^0*[1-9]\d*$/.test(setting.values.join(' ')))
      throw new InputError(`${key} needs one count, 1 or more. Write it like ${key} 4.`, setting.place);
    checkLimit(Number(setting.values[0]), LIMITS.wordBits, 'columns', setting.place);
    return Number(setting.values[0]);
  };
  const rows: { text: string; line: number }[] = [];
  let width: number | undefined;
  for (const [line, raw] of numberedLines(text)) {
    const statement = raw.replace(/#.*/, '').trim();
    const place = { file, line };
    if (statement[0] === '.') {
      const [typed, ...values] = statement.split(/\s+/);
      const key = typed.toLowerCase();
      if (key === '.e' || key === '.end') break;
      if (!['.i', '.o', '.ilb', '.ob', '.p', '.type', ...HINTS].includes(key))
        throw new InputError(
          `${typed.slice(0, 40)} is not read here. Keep to .i, .o, .ilb, .ob, .p and .type.`,
          place,
        );
      if (settings.has(key)) throw new InputError(`${key} is given twice. Remove one.`, place);
      settings.set(key, { values, place });
    } else if (statement !== '') {
      width ??= count('.i', place) + count('.o', place);
      // A long term may run over several lines.
      const open = rows.at(-1);
      const symbols = statement.replace(/[\s|]/g, '');
      if (open && open.text.length + symbols.length <= width) open.text += symbols;
      else checkLimit(rows.push({ text: symbols, line }), LIMITS.cells, 'terms', place);
    }
  }

  const [inputCount, outputCount] = [count('.i', { file }), count('.o', { file })];
  const type = settings.get('.type')?.values.join(' ').toLowerCase() ?? 'fd';
  if (!TYPES.includes(type))
    throw new InputError(
      `.type must be one of ${TYPES.join(', ')}. Choose one.`,
      settings.get('.type')?.place,
    );
  const cubes = rows.map((row) => cubeOf(row.text, inputCount, outputCount, type, { file, line: row.line }));
  const promised = settings.get('.p');
  if (promised && Number(promised.values[0]) > cubes.length) {
    const cause = `.p counts ${promised.values[0]} terms, and there are ${cubes.length}`;
    throw new InputError(`${cause}. Check that the file is whole, or remove this line.`, promised.place);
  }
  const names = (key: string, wanted: number): string[] | undefined => {
    const { values, place } = settings.get(key) ?? {};
    if (!values || (values.length === wanted && new Set(values).size === wanted)) return values;
    throw new InputError(`${key} needs ${wanted} different names. Give one for each column.`, place);
  };
  return {
    inputCount,
    outputCount,
    inputNames: names('.ilb', inputCount),
    outputNames: names('.ob', outputCount),
    cubes,
    otherwise: !type.includes('f') ? '1' : type.includes('r') ? '-' : '0',
  };
}

function cubeOf(
  text: string,
  inputCount: number,
  outputCount: number,
  type: string,
  place: Place & { line: number },
): Cube {
  if (text.length !== inputCount + outputCount) {
    const cause = `this term has ${text.length} columns, and .i and .o count ${inputCount + outputCount}`;
    throw new InputError(`${cause}. Make them agree.`, place);
  }
  const inputs = text.slice(0, inputCount).replace(/[2x]/gi, '-');
  const outputs = text.slice(inputCount).replace(/[2x]/gi, '-').replaceAll('4', '1').replaceAll('3', '~');
  const stray = /[^01-]/.exec(inputs) ?? /[^01~-]/.exec(outputs);
  if (stray)
    throw new InputError(`${JSON.stringify(stray[0])} cannot stand in a term. Use 0, 1 or -.`, place);
  // The type lists the sets that the file gives: the on-set f, the don't-cares d and the off-set r.
  const meant = (symbol: string): string => (type.includes('frd'['10-'.indexOf(symbol)]) ? symbol : '~');
  return { inputs, outputs: outputs.replace(/[01-]/g, meant), line: place.line };
}

/** The output word at each address. A don't-care bit is 0, and a row of nothing else is undefined. */
export function plaTable(pla: Pla, place?: Place): (bigint | undefined)[] {
  checkLimit(pla.inputCount, LIMITS.tableAddressBits, 'address bits of a table', place);
  const where = (columns: string, symbol: string): bigint =>
    BigInt(`0b${Array.from(columns, (each) => Number(each === symbol)).join('')}`);
  const sets = times(3, () => new Array<bigint>(2 ** pla.inputCount).fill(0n));
  for (const cube of pla.cubes) {
    const [fixed, free] = ['1', '-'].map((symbol) => Number(where(cube.inputs, symbol)));
    const bits = ['1', '0', '-'].map((symbol) => where(cube.outputs, symbol));
    let part = 0;
    do {
      for (const [i, set] of sets.entries()) set[fixed | part] |= bits[i];
      part = (part - free) & free;
    } while (part !== 0);
  }
  const all = (1n << BigInt(pla.outputCount)) - 1n;
  return sets[0].map((ones, address) => {
    const [zeros, free] = [sets[1][address], sets[2][address]];
    const unsaid = all & ~(ones | zeros | free);
    const cared = ones | zeros | (pla.otherwise === '-' ? 0n : unsaid);
    return cared === 0n ? undefined : ones | (pla.otherwise === '1' ? unsaid : 0n);
  });
}

/** An AND gate for each term and an OR gate for each output. Columns without names are the buses `x` and `y`. */
export function plaNetlist(pla: Pla, file: string, name: string): Netlist {
  const draft = new Draft(name, file);
  const not = inverters(draft);
  const joinAll = (kind: 'and' | 'or', nets: readonly Net[], line?: number): Net => {
    if (nets.length < 2) return nets[0] ?? (kind === 'and' ? ONE : ZERO);
    const output = draft.addNet();
    draft.addCell(gate(kind, nets.length), [...nets, output], { line });
    return output;
  };
  const inputs = times(pla.inputCount, () => draft.addNet());
  const listsOffSet = pla.otherwise === '1';
  const summed = listsOffSet ? /[0-]/g : /1/g;
  const terms = times<Net[]>(pla.outputCount, () => []);
  for (const cube of pla.cubes) {
    const columns = [...cube.outputs.matchAll(summed)];
    if (columns.length === 0) continue;
    const literals = inputs.flatMap((net, i) =>
      cube.inputs[i] === '-' ? [] : cube.inputs[i] === '1' ? net : not(net),
    );
    const product = joinAll('and', literals, cube.line);
    for (const { index } of columns) terms[index].push(product);
  }
  const outputs = terms
    .map((products) => joinAll('or', products))
    .map((net) => (listsOffSet ? not(net) : net));
  const portsOf = (nets: readonly Net[], bus: string, names?: readonly string[]): Port[] =>
    names?.map((each, i) => ({ name: each, nets: [nets[i]] })) ?? [{ name: bus, nets: nets.toReversed() }];
  draft.inputs = portsOf(inputs, 'x', pla.inputNames);
  draft.outputs = portsOf(outputs, 'y', pla.outputNames);
  return finishReading(draft);
}
