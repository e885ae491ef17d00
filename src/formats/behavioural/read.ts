import { dirname } from 'node:path';
import type { CellType } from '../../netlist/cells.ts';
import type { HdlReading, Netlist } from '../../netlist/netlist.ts';
import { InputError, located } from '../../support/errors.ts';
import { extensionOf } from '../../support/files.ts';
import { sum } from '../../support/lists.ts';
import { fpgaCell } from '../fpga/cells.ts';
import { cellsByName, type ModuleOptions } from '../modules/elaborate.ts';
import type { Modules } from '../modules/hierarchy.ts';
import { BehaviouralError } from '../modules/syntax.ts';
import type { Gathered } from '../verilog/gather.ts';
import { instantiated, isStub, outline, tokensOf, type Unit } from '../verilog/source.ts';
import { after, find, inserted, inside, isName, nameOf, type Token, type Tokens } from '../verilog/tokens.ts';
import { integerOf, originsIn } from '../yosys/rtlil.ts';
import { type Synthesised, synthesise, UnreadableError } from '../yosys/synthesise.ts';
import { withoutChecks } from './checks.ts';
import { isInteger, parametersOf, probeOf, settingEdits } from './parameters.ts';
import { pitfallsOf } from './pitfalls.ts';
import { cellBox, GateBoxes, moduleBox } from './stand-ins.ts';
import { DesignText } from './text.ts';

/** A design of which some modules are more than netlists. */
export interface MixedDesign extends Gathered {
  readonly file: string;
  readonly behavioural: readonly Unit[];
  /** The others. */
  readonly modules: Modules;
  readonly primitives: ReadonlyMap<string, CellType>;
  /** The values for the top's parameters. */
  readonly given: ReadonlyMap<string, string>;
  readonly includeFolders: readonly string[];
  /** A program wrote the text, so its style is nobody's slip. */
  readonly isGenerated?: boolean;
}

const SYSTEM_VERILOG = /^(always_(comb|ff|latch)|typedef|endpackage|endinterface|import)$/;

/** Has Yosys read the behavioural modules. */
export async function readBehavioural(
  design: MixedDesign,
  options: ModuleOptions,
): Promise<Omit<HdlReading, 'files' | 'settable'> & { netlist: Netlist; memoryFiles: readonly string[] }> {
  const { top, behavioural, modules } = design;
  const bodies = behavioural.filter(({ kind }) => kind === 'module');
  const pitfalls = design.isGenerated ? [] : bodies.flatMap((unit) => pitfallsOf(outline(unit)));
  const held = new Set([...modules.values()].flatMap(({ items }) => items.shapes.map(({ type }) => type)));
  const roots = bodies.filter((unit) => unit === top || held.has(unit.name)).map(({ name }) => name);
  const cause = bodies.findLast(({ error }) => error instanceof BehaviouralError)?.error as
    | BehaviouralError
    | undefined;
  const isSystemVerilog = behavioural.some(
    (unit) =>
      ['.sv', '.svh'].includes(extensionOf(unit.file)) ||
      tokensOf(unit).some(({ text }) => SYSTEM_VERILOG.test(text)),
  );

  const open: string[] = [];
  const onOpenOutput = bodies.includes(top) ? (name: string) => open.push(name) : undefined;

  const attempt = async (probed: readonly string[]): Promise<Synthesised & { text: DesignText }> => {
    const gates = new GateBoxes(design.primitives, options.fileDelays ?? false, options.warn);
    const text = textOf(design, gates, probed);
    const cue = cause ?? { what: `module ${roots[0]}`, place: top };
    const rtl = {
      text: text.text,
      places: text.places,
      files: text.files,
      boxes: [...gates.text, ...boxesOf(design, options)],
      roots,
      isSystemVerilog,
      modules,
      cue,
    };
    const standIn: ModuleOptions['standIn'] = (shape) => gates.cellOf(shape) ?? options.standIn?.(shape);
    return { text, ...(await synthesise(rtl, design.file, { ...options, standIn, onOpenOutput })) };
  };
  const probed = bodies.includes(top)
    ? parametersOf(outline(top))
        .filter(isInteger)
        .map(({ name }) => name)
    : [];
  const { netlist, frontEnd, written, caveats, text } = await attempt(probed).catch((error) => {
    // A parameter of a type that the user defined may be no integer after all.
    if (error instanceof UnreadableError && error.place === PROBES) return attempt([]);
    throw error;
  });

  if (open.length === sum(netlist.outputs.map(({ nets }) => nets.length)))
    throw new InputError(
      `output ${open[0]} has no driver. Connect it to logic, an input or a constant.`,
      top,
    );
  const undriven = open
    .slice(0, 1)
    .map((name) => located(`the output ${name} has no driver, so it is x or z. It is read as 0.`, top));
  const parameters = new Map<string, bigint>();
  const module = written.get(`\\${top.name}`);
  const origin = module && originsIn(module);
  for (const [i, name] of probed.entries()) {
    const bits = origin && module.wires.get(`\\${probeOf(i)}`)?.bits.map(origin);
    const value = bits && integerOf(bits, true);
    if (value !== undefined) parameters.set(name, value);
  }
  const reader = frontEnd.command === 'read_slang' ? 'slang and Yosys' : 'Yosys';
  return {
    netlist,
    reader,
    parameters,
    caveats: [...pitfalls, ...undriven, ...caveats],
    memoryFiles: text.paths,
  };
}

const PROBES = {};

function textOf(design: MixedDesign, gates: GateBoxes, probed: readonly string[]): DesignText {
  const { top, behavioural, sources } = design;
  const loads = behavioural.some((unit) => tokensOf(unit).some(({ text }) => text.startsWith('$readmem')));
  const text = new DesignText(loads ? [dirname(top.file), ...design.includeFolders] : undefined);
  for (const unit of behavioural) if (unit.kind === 'package') text.add(tokensOf(unit));
  // A header without a guard may be included by several files.
  const seen = new Set<string>();
  for (const { loose } of sources) {
    text.add(loose.filter(({ file, line }) => !seen.has(`${line} ${file}`)));
    for (const { file, line } of loose) seen.add(`${line} ${file}`);
  }
  for (const unit of behavioural) {
    if (unit.kind === 'package') continue;
    const edits = new Map([...withoutChecks(outline(unit)), ...gates.editsOf(outline(unit), unit.timescale)]);
    const edited = (): Token[] => tokensOf(unit).flatMap((token) => edits.get(token) ?? token);
    const isRecursive = unit === top && design.given.size > 0 && instantiated(top).includes(top.name);
    // The instances within keep the defaults that the top's own parameters lose.
    const inner = (token: Token, i: number): Token =>
      i > 1 && token.text === top.name ? inserted('rnsgate_inner', token) : token;
    if (isRecursive) text.add(edited().map((token, i) => inner(token, i + 1)));
    if (unit === top)
      for (const [token, edit] of settingEdits(parametersOf(outline(top)), design.given))
        edits.set(token, edit);
    const tokens = isRecursive ? edited().map(inner) : edited();
    text.add(tokens.slice(0, -1));
    for (const [i, name] of unit === top ? probed.entries() : [])
      text.addLine(`wire signed [$bits(\\${name} ):0] ${probeOf(i)} = \\${name} ;`, PROBES);
    text.add(tokens.slice(-1));
  }
  return text;
}

/** A black box for each thing that a behavioural module instantiates and Yosys is not to read. */
function boxesOf({ behavioural, modules, units }: MixedDesign, options: ModuleOptions): string[] {
  const cells = cellsByName(options);
  const uses = new Map<string, { parameters: Set<string>; ports: Set<string> }>();
  const namedIn = (tokens: Tokens): string[] =>
    tokens.filter((token, i) => isName(token) && tokens[i - 1]?.text === '.').map(nameOf);
  for (const unit of behavioural.filter(({ kind }) => kind !== 'package')) {
    const { items } = outline(unit);
    const overridden = items.flatMap(({ tokens }) => (tokens[0]?.text === 'defparam' ? namedIn(tokens) : []));
    for (const { tokens } of items.filter(({ kind }) => kind === 'instance')) {
      const use = uses.get(nameOf(tokens[0])) ?? { parameters: new Set(), ports: new Set() };
      const end = tokens[1].text === '#' ? after(tokens, 2) : 1;
      for (const name of [...overridden, ...namedIn(tokens.slice(1, end))]) use.parameters.add(name);
      for (const name of namedIn(inside(tokens, find(tokens, '(', end)))) use.ports.add(name);
      uses.set(nameOf(tokens[0]), use);
    }
  }
  return [...uses].flatMap(([name, { parameters, ports }]) => {
    const [unit, module, cell] = [units.get(name), modules.get(name), cells.get(name)];
    if (unit && !isStub(unit)) return module ? moduleBox(module) : [];
    const builtIn = fpgaCell({ type: name, ports: [...ports], connectionCount: ports.size }, cell, {});
    if (builtIn) return moduleBox(builtIn, parameters);
    if (unit?.module) return moduleBox(unit.module, parameters);
    const order = module?.ports.map((wire) => module.wireNames[wire]);
    return cell ? cellBox(name, cell, ports, [...parameters], order) : [];
  });
}
