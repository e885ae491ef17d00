import {
  CORNERS,
  type Constraints,
  emptyConstraints,
  LATE,
  type LayoutFile,
  type Quad,
} from '../../analysis/timing/constraints.ts';
import { netLoads } from '../../analysis/timing/loads.ts';
import { EDGES } from '../../library/cell-model.ts';
import type { MappedNetlist } from '../../library/library.ts';
import { fanoutOf, netName } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { parseUnit } from '../liberty/units.ts';
import { lineAt } from '../text-file.ts';
import { cornersOf, LayoutNames, lackOf } from './names.ts';

/** A net of the file: its name, the pins and ports on it, and its whole capacitance in pF by corner. */
interface Wire {
  readonly name: string;
  readonly ends: string[];
  readonly total: readonly number[];
}

interface Parasitics {
  readonly wires: Wire[];
  divider: string;
  delimiter: string;
  brackets: string;
  /** Whether the totals hold the capacitance of the pins too. */
  holdsPins: boolean;
}

/** Enough to find a net whose own name the netlist has lost to an assignment. */
const ENDS_KEPT = 4;

function parseSpef(text: string, file: string): Parasitics {
  const read: Parasitics = { wires: [], divider: '/', delimiter: ':', brackets: '[]', holdsPins: false };
  const names = new Map<string, string>();
  const words = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\n]*"|\S+/g;
  let at = 0;
  const next = (): string => {
    for (let match = words.exec(text); match; match = words.exec(text)) {
      at = match.index;
      if (!/^\/[/*]/.test(match[0])) return match[0];
    }
    words.lastIndex = text.length;
    return '';
  };
  const refuse = (message: string): never => {
    throw new InputError(message, { file, line: lineAt(text, at) });
  };
  const name = (): string =>
    next().replace(
      /^\*\d+/,
      (index) => names.get(index) ?? refuse(`${index} is not in the *NAME_MAP. Check the file.`),
    );

  if (next().toUpperCase() !== '*SPEF') refuse('this does not begin with *SPEF. Give a SPEF file.');
  let [unit, section]: [number | undefined, string] = [undefined, ''];
  let open: Wire | undefined;
  for (let word = next(); word !== ''; word = next()) {
    if (/^"PIN_CAP\s+INPUT/i.test(word)) read.holdsPins = true;
    if (word[0] !== '*') continue;
    if (/^\*\d/.test(word)) {
      if (section === '*NAME_MAP') names.set(word, next());
      continue;
    }
    section = word.toUpperCase();
    if (section === '*DIVIDER') read.divider = next();
    else if (section === '*DELIMITER') read.delimiter = next();
    else if (section === '*BUS_DELIMITER') {
      const first = next();
      read.brackets = first.length === 1 && '[{(<'.includes(first) ? first + next() : first;
    } else if (section === '*C_UNIT')
      unit =
        (parseUnit(next() + next(), 'f') ?? refuse('*C_UNIT is no capacitance. Give one such as 1 PF.')) /
        1e-12;
    else if (section === '*D_NET' || section === '*R_NET') {
      if (open) refuse(`net ${open.name} has no *END before this one. Check the file.`);
      const [net, total] = [name(), cornersOf(next())];
      const scale = unit ?? refuse('there is no *C_UNIT before the first net. Add it.');
      if (!total?.every((value) => value >= 0))
        refuse(`net ${net} needs a capacitance of 0 or more. Correct it.`);
      open = { name: net, ends: [], total: total?.map((value) => value * scale) ?? [] };
      read.wires.push(open);
    } else if (section === '*END') open = undefined;
    else if (open && open.ends.length < ENDS_KEPT && ['*I', '*P', '*DRIVER'].includes(section))
      open.ends.push(name());
  }
  if (open) refuse(`the file ends within net ${open.name}. Check that it is complete.`);
  if (read.wires.length === 0) refuse('there is no net in this file. Give the one that the extractor wrote.');
  return read;
}

/** The capacitance of each net's wire. Resistance is left out, and coupling counts as if it went to ground. */
export function readSpef(
  text: string,
  file: string,
  netlist: MappedNetlist,
  warn: Warn,
): { wires: Constraints['wires']; source: LayoutFile } {
  const { wires: given, divider, delimiter, brackets, holdsPins } = parseSpef(text, file);
  const names = Object.assign(new LayoutNames(netlist), { divider, brackets });
  const totals = new Map<Net, readonly number[]>();
  const strays: string[] = [];
  for (const { name, ends, total } of given) {
    const [byName, byPin] = [
      names.find('net', name),
      ends.map((end) => names.pin(end, delimiter)).find(Boolean),
    ];
    // Tools number their nets alike, so another netlist's file can hold all the right names.
    const net =
      ends.length > 0 ? (byPin && byName && byName.net !== byPin.net ? undefined : byPin?.net) : byName?.net;
    if (net === undefined) strays.push(name);
    else if (!isConstant(net))
      totals.set(
        net,
        total.map((value, corner) => value + (totals.get(net)?.[corner] ?? 0)),
      );
  }

  const { start } = fanoutOf(netlist);
  const outputs = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const needed = [...netlist.drivers.keys()].filter(
    (net) => !isConstant(net) && (start[net + 1] > start[net] || outputs.has(net)),
  );
  const missing = needed.filter((net) => !totals.has(net)).map((net) => netName(netlist, net));
  const found = needed.length - missing.length;
  const lack = lackOf(found, missing, 'nets', { file });
  if (lack) warn(located(`${lack}. They keep the library's wire load.`, { file }));
  if (strays.length > 0)
    warn(located(`${strays.length} of its nets, such as ${strays[0]}, are not so in the netlist.`, { file }));

  const pins = holdsPins ? netLoads(netlist, undefined, emptyConstraints(), LATE) : [];
  const wireOf = (net: Net, total: readonly number[]): Quad =>
    CORNERS.flatMap((corner) =>
      EDGES.map((edge) => Math.max(0, total[corner] - (pins[2 * net + edge] ?? 0))),
    );
  const wires = new Map([...totals].map(([net, total]) => [net, wireOf(net, total)]));
  return { wires, source: { file, found, of: needed.length } };
}
