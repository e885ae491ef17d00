import type { CellType } from '../../netlist/cells.ts';
import {
  blockPaths,
  cellName,
  inputNets,
  type Netlist,
  netName,
  outputNets,
  type Port,
  typeOf,
} from '../../netlist/netlist.ts';
import { oneLine } from '../../support/text.ts';
import { formulasOf, type Notation } from '../common/formulas.ts';
import { type Caption, UniqueNames, withoutBlanks } from '../common/names.ts';
import { checkPlain } from '../common/plain-gates.ts';
import { portsOf } from '../modules/pins.ts';

/** The reserved words of VHDL-2008, and the names that the written text relies on. */
const TAKEN =
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body
  buffer bus case component configuration constant context cover default disconnect downto else elsif end entity exit
  fairness file for force function generate generic group guarded if impure in inertial inherit inout is label library linkage
  literal loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure
  process property protected pure range record register reject release rem report restrict restrict_guarantee return rol
  ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units until
  use variable vmode vprop vunit wait when while with xnor xor ieee std work std_logic std_logic_vector rising_edge`.split(
    /\s+/,
  );

const NOTATION: Notation = {
  constants: ["'0'", "'1'"],
  not: (a) => `not ${a}`,
  and: 'and',
  or: 'or',
  xor: 'xor',
  mux: (select, ifOne, ifZero) => `(${select} and ${ifOne}) or (not (${select}) and ${ifZero})`,
};

/** VHDL knows no letter case, so names that differ only in it must part. */
class VhdlNames {
  private readonly unique = new UniqueNames(TAKEN);

  /** A name that others see: as it is if VHDL allows that, else between backslashes. */
  kept(name: string): string {
    const lower = name.toLowerCase();
    if (/^[a-z](_?[a-z\d])*$/.test(lower) && this.unique.claim(lower) === lower) return name;
    return `\\${this.unique
      .claim(` ${withoutBlanks(name)}`)
      .slice(1)
      .replaceAll('\\', '\\\\')}\\`;
  }

  fresh(wanted: string): string {
    const word = (wanted.toLowerCase().match(/[a-z\d]+/g) ?? ['n']).join('_');
    return this.unique.claim(/^\d/.test(word) ? `n${word}` : word);
  }
}

const typeOfWord = (width: number): string =>
  width === 1 ? 'std_logic' : `std_logic_vector(${width - 1} downto 0)`;

/** The lines of a VHDL-93 entity and its architecture: of assignments, or with `instantiate` of components. */
export function* vhdlLines(
  netlist: Netlist,
  { name = netlist.name, heading, instantiate }: Caption & { readonly instantiate?: boolean } = {},
): Generator<string> {
  if (!instantiate) checkPlain(netlist);
  const entity = new VhdlNames().kept(name);
  const names = new VhdlNames();
  const inputs = [...netlist.clocks, ...netlist.inputs];
  const ports = new Map([...inputs, ...netlist.outputs].map((port) => [port, names.kept(port.name)]));
  const bitOf = (port: Port, bit: number): string =>
    `${ports.get(port)}${port.nets.length > 1 ? `(${bit})` : ''}`;
  const components = (instantiate ? netlist.types : []).map((type) =>
    componentOf(type, names.kept(type.name)),
  );

  const declarations = components.map(({ declaration }) => declaration);
  const signal = (wanted: string, start = ''): string => {
    const fresh = names.fresh(wanted);
    declarations.push(`  signal ${fresh} : std_logic${start};`);
    return fresh;
  };
  const nets = [...NOTATION.constants, ...new Array<string>(netlist.netCount - 2).fill('')];
  for (const port of inputs) for (const [bit, net] of port.nets.entries()) nets[net] = bitOf(port, bit);
  for (let net = 0; net < netlist.netCount; net++) nets[net] ||= signal(netName(netlist, net));

  const body: string[] = [];
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const block = netlist.cellBlocks[cell];
    if (block !== (netlist.cellBlocks[cell - 1] ?? 0))
      body.push(block === 0 ? '' : `\n  -- ${oneLine(blockPaths(netlist)[block])}`);
    const [read, driven] = [inputNets, outputNets].map((of) =>
      Array.from(of(netlist, cell), (net) => nets[net]),
    );
    if (instantiate)
      body.push(
        `  ${names.fresh(cellName(netlist, cell))} : ${components[netlist.cellTypes[cell]].instance([...read, ...driven])};`,
      );
    else if (driven.length > 0) addBehaviour(body, typeOf(netlist, cell), read, driven, signal);
  }

  if (heading) yield `-- ${oneLine(heading).replace(/[^ -~]/g, '?')}`;
  yield 'library ieee;\nuse ieee.std_logic_1164.all;\n';
  const list = [...ports].map(
    ([port, kept], i) => `${kept} : ${i < inputs.length ? 'in' : 'out'} ${typeOfWord(port.nets.length)}`,
  );
  yield `entity ${entity} is\n  port (\n    ${list.join(';\n    ')}\n  );\nend entity;\n\narchitecture gates of ${entity} is`;
  yield* declarations;
  yield 'begin';
  yield* body;
  yield '';
  for (const port of netlist.outputs)
    for (const [bit, net] of port.nets.entries()) yield `  ${bitOf(port, bit)} <= ${nets[net]};`;
  yield 'end architecture;';
}

function addBehaviour(
  body: string[],
  type: CellType,
  read: readonly string[],
  driven: readonly string[],
  signal: (wanted: string, start?: string) => string,
): void {
  const share = (formula: string): string => {
    const shared = signal(`${driven[0]}_t`);
    body.push(`  ${shared} <= ${formula};`);
    return shared;
  };
  const stored = type.storage ? [signal(`${driven[0]}_reg`, " := '0'")] : [];
  const formulas = formulasOf(type.logic, [...read, ...stored], share, NOTATION);
  for (const register of stored) {
    const [next, clock] = formulas.slice(driven.length);
    const edge = /[ ']/.test(clock) ? share(clock) : clock;
    body.push(`  ${register} <= ${next} when rising_edge(${edge});`);
  }
  for (const [i, output] of driven.entries()) body.push(`  ${output} <= ${formulas[i]};`);
}

function componentOf(
  type: CellType,
  name: string,
): { declaration: string; instance(nets: readonly string[]): string } {
  const names = new VhdlNames();
  const ports = [...portsOf(type)].map(([port, pins]) => ({ port: names.kept(port), pins }));
  const list = ports.map(
    ({ port, pins }) => `${port} : ${pins[0] < type.inputs.length ? 'in' : 'out'} ${typeOfWord(pins.length)}`,
  );
  return {
    declaration: `  component ${name}${list.length > 0 ? ` port (${list.join('; ')});` : ''} end component;`,
    instance(nets) {
      const pairs = ports.flatMap(({ port, pins }) =>
        pins.map((pin, bit) => `${port}${pins.length > 1 ? `(${bit})` : ''} => ${nets[pin]}`),
      );
      return pairs.length > 0 ? `${name} port map (${pairs.join(', ')})` : `component ${name}`;
    },
  };
}
