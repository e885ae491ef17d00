import {
  type Annotation,
  CORNERS,
  EARLY,
  LATE,
  type LayoutFile,
  outputPoint,
} from '../../analysis/timing/constraints.ts';
import { modelOf } from '../../analysis/timing/timing-graph.ts';
import { EDGES, type Edge, FALL, RISE, type TimingArc } from '../../library/cell-model.ts';
import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { TRUE } from '../../netlist/logic/logic.ts';
import { cellName, typeOf } from '../../netlist/netlist.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { sum, times } from '../../support/lists.ts';
import { parseUnit } from '../liberty/units.ts';
import { lineAt } from '../text-file.ts';
import { cornersOf, LayoutNames, lackOf } from './names.ts';
import { canBothHold } from './sdf-conditions.ts';
import { entriesOf, type Form, formsIn, wordsIn } from './sdf-syntax.ts';

type Item = Form['items'][number];
/** In ns, by corner. */
type Delay = readonly number[] | undefined;

interface Path {
  readonly from: number;
  readonly to: number;
  readonly edges: readonly Edge[];
  readonly condition?: Form['items'];
  readonly delays: readonly Delay[];
}

const CELL_PARTS = ['CELLTYPE', 'INSTANCE', 'CORRELATION', 'DELAY', 'TIMINGCHECK', 'TIMINGENV', 'LABEL'];
const CHECKS = new Map([
  ...['setup', 'hold', 'recovery', 'removal'].map((kind): [string, string[]] => [kind.toUpperCase(), [kind]]),
  ['SETUPHOLD', ['setup', 'hold']],
  ['RECREM', ['recovery', 'removal']],
]);

/** The delays of cells and wires, and the margins of checks. */
export function readSdf(
  text: string,
  file: string,
  netlist: MappedNetlist,
  warn: Warn,
): { annotation: Annotation; source: LayoutFile } {
  const reader = new SdfReader(text, file, netlist);
  for (const entry of entriesOf(text, file)) reader.take(entry);
  const { annotation, described, strays } = reader;
  const needed = times(netlist.cellCount, (cell) => cell).filter(
    (cell) => modelOf(typeOf(netlist, cell)).arcs.length > 0,
  );
  const missing = needed.filter((cell) => !described[cell]).map((cell) => cellName(netlist, cell));
  const found = needed.length - missing.length;
  const lack = lackOf(found, missing, 'cells', { file });
  if (lack) warn(located(`${lack}. They keep the library's delays.`, { file }));
  if (strays.length > 0)
    warn(
      located(`${strays.length} of its entries, such as this one, fit nothing in the design.`, {
        file,
        line: lineAt(text, strays[0]),
      }),
    );
  return { annotation, source: { file, found, of: needed.length } };
}

/** SDF lists the changes 01, 10, 0z, z1, 1z, z0. With fewer values, one stands for several. */
function delayFor(delays: readonly Delay[], { kind }: TimingArc, edge: Edge): Delay {
  if (kind !== 'three-state' || delays.length < 3) return delays[Math.min(edge, delays.length - 1)];
  const both = (
    delays.length < 6 ? [delays[edge], delays[2]] : delays.slice(2 + 2 * edge, 4 + 2 * edge)
  ).filter((each) => each !== undefined);
  return both.length > 0
    ? [Math.max(...both.map(([late]) => late)), Math.min(...both.map(([, early]) => early))]
    : undefined;
}

class SdfReader {
  readonly annotation: Annotation;
  readonly described: Uint8Array;
  /** The offsets of the entries that fit nothing. */
  readonly strays: number[] = [];
  private readonly names: LayoutNames;
  private unit = 1;
  private isFromOpenSta = false;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly netlist: MappedNetlist,
  ) {
    const start = new Int32Array(netlist.cellCount + 1);
    for (let cell = 0; cell < netlist.cellCount; cell++) {
      const { arcs, checks } = modelOf(typeOf(netlist, cell));
      start[cell + 1] = start[cell] + 4 * arcs.length + 2 * checks.length;
    }
    const points = outputPoint(netlist, sum(netlist.outputs.map(({ nets }) => nets.length)));
    this.annotation = {
      start,
      wires: CORNERS.map(() => new Float32Array(2 * points)),
      figures: CORNERS.map(() => new Float32Array(start[netlist.cellCount]).fill(Number.NaN)),
    };
    this.described = new Uint8Array(netlist.cellCount);
    this.names = new LayoutNames(netlist);
    this.names.divider = '.';
  }

  take(entry: Form): void {
    const value = wordsIn(entry).slice(1).join('');
    if (entry.keyword === 'PROGRAM') this.isFromOpenSta = /^"(Open)?STA"$/.test(value);
    if (entry.keyword === 'DIVIDER') this.names.divider = value;
    if (entry.keyword === 'TIMESCALE')
      this.unit =
        (parseUnit(value, 's') ?? this.refuse(entry, 'TIMESCALE is no time. Give one such as 1ns.')) / 1e-9;
    if (entry.keyword !== 'CELL') return;

    const parts = formsIn(entry);
    const odd = parts.find(({ keyword }) => !CELL_PARTS.includes(keyword));
    if (odd)
      this.refuse(odd, `${odd.keyword.slice(0, 40) || 'this'} is no part of a CELL. Check the parentheses.`);
    const wordsOf = (keyword: string): string[] =>
      parts.filter((part) => part.keyword === keyword).flatMap((part) => wordsIn(part).slice(1));
    const [path, type] = [
      wordsOf('INSTANCE').join(this.names.divider),
      wordsOf('CELLTYPE').join('').replace(/["\\]/g, ''),
    ];
    const cells = this.cellsAt(entry, path, type);
    for (const part of parts) {
      if (part.keyword === 'TIMINGCHECK') for (const cell of cells) this.takeChecks(cell, formsIn(part));
      for (const list of part.keyword === 'DELAY' ? formsIn(part) : []) {
        if (list.keyword !== 'ABSOLUTE' && list.keyword !== 'INCREMENT') continue;
        const isWire = ({ keyword }: Form): boolean => ['INTERCONNECT', 'PORT', 'NETDELAY'].includes(keyword);
        const paths = formsIn(list).filter((form) => !isWire(form));
        for (const wire of formsIn(list).filter(isWire))
          for (const scope of path === '*' ? cells.map((cell) => cellName(this.netlist, cell)) : [path])
            this.takeWire(scope, wire, list);
        if (cells.length === 0) this.strays.push(...paths.slice(0, 1).map(({ at }) => at));
        for (const cell of cells) this.takePaths(cell, paths, list);
      }
    }
  }

  private cellsAt(entry: Form, path: string, type: string): number[] {
    const { netlist } = this;
    if (path === '*')
      return times(netlist.cellCount, (cell) => cell).filter((cell) => typeOf(netlist, cell).name === type);
    const found = this.names.find('cell', path);
    if (!found || found.isBlock) return [];
    const own = typeOf(netlist, found.index).name;
    if (own !== type)
      this.refuse(
        entry,
        `${found.name} is a ${type} here, and a ${own} in the netlist. Give the netlist that was laid out.`,
      );
    return [found.index];
  }

  private takeWire(scope: string, form: Form, list: Form): void {
    const { names } = this;
    const target = form.items[form.keyword === 'INTERCONNECT' ? 2 : 1];
    if (typeof target !== 'string') this.refuse(form, `this ${form.keyword} names no pin. Correct it.`);
    const path = scope ? scope + names.divider + target : target;
    const end = names.pin(path, names.divider);
    const net = form.keyword === 'NETDELAY' ? (end ?? names.find('net', path))?.net : undefined;
    const loads = net !== undefined ? names.objects.loadsOn(net) : end?.isBlock ? [] : end ? [end] : [];
    const delays = this.delaysIn(form, formsIn(form));
    // Wires to diodes and other cells without logic are of no account.
    if (loads.length === 0 && (end || names.find('cell', path.slice(0, path.lastIndexOf(names.divider)))))
      this.strays.push(form.at);
    for (const { point } of loads) {
      for (const edge of EDGES) {
        delays[Math.min(edge, delays.length - 1)]?.forEach((delay, corner) => {
          const wires = this.annotation.wires[corner];
          wires[2 * point + edge] = delay + (list.keyword === 'INCREMENT' ? wires[2 * point + edge] : 0);
        });
      }
    }
  }

  private pathsIn(type: LibraryCell, form: Form): Path[] {
    const inner = form.keyword === 'COND' || form.keyword === 'CONDELSE' ? form.items.at(-1) : form;
    if (typeof inner !== 'object' || (inner.keyword !== 'IOPATH' && inner.keyword !== 'DEVICE'))
      return this.refuse(
        form,
        `${form.keyword.slice(0, 40) || 'this'} is no delay that SDF has. Check the file.`,
      );
    const condition = form.keyword === 'COND' ? form.items.slice(1, -1) : undefined;
    const isDevice = inner.keyword === 'DEVICE';
    const delays = this.delaysIn(inner, isDevice ? formsIn(inner) : inner.items.slice(3));
    const all = [...type.inputs, ...type.outputs].map((_, pin) => pin);
    const from = isDevice ? { pins: all, edges: EDGES } : this.portIn(type, inner.items[1]);
    const output = isDevice ? wordsIn(inner)[1] : inner.items[2];
    const to = output === undefined ? all : this.portIn(type, output).pins;
    const paths = from.pins.flatMap((pin) =>
      to.map((other) => ({ from: pin, to: other, edges: from.edges, condition, delays })),
    );
    if (!paths.some((path) => modelOf(type).arcs.some((arc) => arc.from === path.from && arc.to === path.to)))
      this.strays.push(form.at);
    return paths;
  }

  /** Each arc takes the entries under its own condition, or else those under none; of several, the worst. */
  private takePaths(cell: number, forms: readonly Form[], list: Form): void {
    const type = typeOf(this.netlist, cell);
    const { arcs } = modelOf(type);
    const all = forms.flatMap((form) => this.pathsIn(type, form));
    arcs.forEach((arc, index) => {
      const isLike = (other: { from: number; to: number }): boolean =>
        other.from === arc.from && other.to === arc.to;
      const paths = all.filter(isLike);
      const plain = paths.filter(({ condition }) => !condition);
      const special = paths.filter(({ condition }) => condition && canBothHold(type, condition, arc.when));
      const siblings = arcs.filter(isLike);
      const hasOwnStates = siblings.some(({ when }) => when !== TRUE);
      // OpenSTA writes an entry for each arc, from the library's last to its first, with nothing else to tell them apart.
      const isOneEach =
        this.isFromOpenSta &&
        plain.length === siblings.length &&
        plain.length === paths.length &&
        plain.every(({ edges }) => edges.length === 2);
      const chosen = isOneEach
        ? [plain[siblings.length - 1 - siblings.indexOf(arc)]]
        : arc.when !== TRUE
          ? special.length > 0
            ? special
            : plain
          : hasOwnStates && plain.length > 0
            ? plain
            : paths;
      for (const fromEdge of EDGES) {
        for (const toEdge of EDGES) {
          const delays = chosen.flatMap((path) =>
            path.edges.includes(fromEdge) ? [delayFor(path.delays, arc, toEdge)] : [],
          );
          this.put(cell, 4 * index + 2 * fromEdge + toEdge, delays, list);
        }
      }
      if (chosen.length > 0) this.described[cell] = 1;
    });
  }

  /** Whatever their conditions, the largest margin holds. */
  private takeChecks(cell: number, forms: readonly Form[]): void {
    const type = typeOf(this.netlist, cell);
    const { arcs, checks } = modelOf(type);
    const given = forms.flatMap((form) =>
      (CHECKS.get(form.keyword) ?? []).map((kind, i) => ({
        kind,
        data: this.portIn(type, form.items[1]),
        clock: this.portIn(type, form.items[2]),
        margin: this.delaysIn(form, form.items.slice(3 + i, 4 + i))[0],
      })),
    );
    checks.forEach((check, index) => {
      for (const edge of EDGES) {
        const margins = given.flatMap(({ kind, data, clock, margin }) => {
          const fits =
            kind === check.kind && data.pins.includes(check.pin) && clock.pins.includes(check.clock);
          return fits && margin && data.edges.includes(edge) && clock.edges.includes(check.clockEdge)
            ? [margin]
            : [];
        });
        const largest = CORNERS.map((corner) => Math.max(...margins.map((margin) => margin[corner])));
        if (margins.length > 0) this.put(cell, 4 * arcs.length + 2 * index + edge, [largest]);
      }
    });
  }

  private put(cell: number, offset: number, delays: readonly Delay[], list?: Form): void {
    const { figures, start } = this.annotation;
    const given = delays.filter((delay) => delay !== undefined);
    if (given.length === 0) return;
    const at = start[cell] + offset;
    const adds = list?.keyword === 'INCREMENT';
    if (adds && Number.isNaN(figures[LATE][at]))
      this.refuse(
        list,
        'an INCREMENT to a delay from the library is not supported. Write the file with ABSOLUTE delays.',
      );
    figures[LATE][at] = (adds ? figures[LATE][at] : 0) + Math.max(...given.map((delay) => delay[LATE]));
    figures[EARLY][at] = (adds ? figures[EARLY][at] : 0) + Math.min(...given.map((delay) => delay[EARLY]));
  }

  /** The pins that `A`, `D[3:0]`, `(posedge CK)` or `(COND ... D)` names, with their edges. */
  private portIn(type: LibraryCell, item: Item = ''): { pins: number[]; edges: readonly Edge[] } {
    if (typeof item !== 'string') {
      const { pins, edges } = this.portIn(type, item.items.length > 1 ? item.items.at(-1) : '');
      if (item.keyword === 'COND') return { pins, edges };
      return { pins, edges: [['POSEDGE', '01', '0Z', 'Z1'].includes(item.keyword) ? RISE : FALL] };
    }
    const name = item.replaceAll('\\', '');
    const [, bus = name, left = -Infinity, right = Infinity] = /^(.*)\[(\d+):(\d+)\]$/.exec(name) ?? [];
    const pins = [...type.inputs, ...type.outputs].flatMap((pin, i) => {
      const bit = pin.startsWith(`${bus}[`) ? Number.parseInt(pin.slice(bus.length + 1), 10) : Number.NaN;
      return pin === name || (bit - Number(left)) * (bit - Number(right)) <= 0 ? i : [];
    });
    return { pins, edges: EDGES };
  }

  /** Of a value with limits on pulses, the delay alone. */
  private delaysIn(form: Form, items: readonly Item[]): Delay[] {
    const values = items.filter((item) => typeof item === 'string' || item.keyword !== 'RETAIN');
    if (values.length === 0) this.refuse(form, `this ${form.keyword} has no value. Add one.`);
    return values.map((item) => {
      const text = typeof item === 'string' ? 'x' : wordsIn(formsIn(item)[0] ?? item).join('');
      const delay = cornersOf(text)?.map((value) => value * this.unit);
      if (delay?.some(Number.isNaN))
        this.refuse(form, `this ${form.keyword} has a value that is no number. Write (1.5) or (1:2:3).`);
      return delay;
    });
  }

  private refuse({ at }: Form, message: string): never {
    throw new InputError(message, { file: this.file, line: lineAt(this.text, at) });
  }
}
