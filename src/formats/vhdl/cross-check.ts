// GHDL's synthesis has faults that its simulator has not. So the gates are compared with the simulator on a few vectors.

import { simulationObstacle } from '../../netlist/clocks.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { compiledSimulation } from '../../sim/compiled/simulate.ts';
import { InputError } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';
import { interfaceOf, type VhdlUnit } from './units.ts';

const VECTORS = 200;
export const BENCH = 'rnsgate_bench';

export interface CrossCheck {
  /** The text of the entity `BENCH`. */
  readonly text: string;
  /** From what it printed, the first difference. A run that an error ended counts as far as it went. */
  differenceIn(printed: string): string | undefined;
}

/** Undefined unless every port is one or more `std_logic`, and the netlist can be simulated. */
export function crossCheckOf(
  top: VhdlUnit,
  generics: readonly string[],
  netlist: Netlist,
): CrossCheck | undefined {
  const { inputs, clocks, outputs } = netlist;
  const kinds = new Map(
    interfaceOf(top, 'port').map(({ name, type }) => [
      name.toLowerCase(),
      /^(?:in\s+|out\s+|buffer\s+)?(std_u?logic(?:_vector)?|(?:un)?signed)\b/i.exec(type)?.[1],
    ]),
  );
  const kindOf = ({ name }: Port): string => kinds.get(name.toLowerCase()) ?? '';
  const ports = [...inputs, ...clocks, ...outputs];
  if (ports.length !== kinds.size || !ports.every(kindOf) || simulationObstacle(netlist)) return undefined;

  const random = new Random(1);
  // Small values come first, since a design may stop the simulator on a code that is no residue.
  const vectors = times(VECTORS, (i) =>
    Object.fromEntries(
      inputs.map(({ name, nets }) => [
        name,
        random.bits(nets.length - Number(i < VECTORS / 2 && nets.length > 1)),
      ]),
    ),
  );
  let results: Record<string, bigint>[];
  try {
    results = compiledSimulation(netlist)(vectors);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }

  const isBit = (port: Port): boolean => /logic$/i.test(kindOf(port));
  const signal = (port: Port): string => `p${ports.indexOf(port)}`;
  const digits = ({ nets }: Port, value: bigint): string => value.toString(2).padStart(nets.length, '0');
  const literal = (port: Port, value: bigint): string =>
    isBit(port) ? `'${value}'` : `"${digits(port, value)}"`;
  const tick = (level: number): string =>
    `${clocks.map((port) => `${signal(port)} <= '${level}';`).join(' ')} wait for 1 us;`;
  const text = [
    'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;',
    `entity ${BENCH} is end; architecture run of ${BENCH} is`,
    ...ports.map(
      (port) =>
        `signal ${signal(port)} : ${kindOf(port)}${isBit(port) ? '' : `(${port.nets.length - 1} downto 0)`} := ${literal(port, vectors[0][port.name] ?? 0n)};`,
    ),
    `begin dut : entity work.${top.name} ${generics.length > 0 ? `generic map (${generics.join(', ')})` : ''}`,
    `port map (${ports.map((port) => `${port.name} => ${signal(port)}`).join(', ')});`,
    'process variable row : line;',
    `procedure cycle is begin wait for 1 us; write(row, string'("${BENCH}"));`,
    ...outputs.map((port) => {
      const put = (bit: string): string => `write(row, std_ulogic'image(${bit}));`;
      return `write(row, ' '); ${isBit(port) ? put(signal(port)) : `for i in ${signal(port)}'range loop ${put(`${signal(port)}(i)`)} end loop;`}`;
    }),
    `writeline(std.textio.output, row); ${tick(1)} ${tick(0)} end; begin`,
    ...vectors.map(
      (vector) =>
        `${inputs.map((port) => `${signal(port)} <= ${literal(port, vector[port.name])};`).join(' ')} cycle;`,
    ),
    'wait; end process; end;',
  ].join('\n');

  const differenceIn = (printed: string): string | undefined => {
    const rows = [...printed.replaceAll("'", '').matchAll(new RegExp(`^${BENCH} (.*)`, 'gm'))].map(
      ([, row]) => row.split(' '),
    );
    // Until a design's registers are all set, the simulator's U may steer it.
    const first =
      clocks.length > 0
        ? Math.min(rows.findLastIndex((row) => /[^01]/.test(row.join(''))) + 1 + VECTORS / 4, rows.length)
        : 0;
    for (let i = first; i < rows.length; i++) {
      const port = outputs.find(
        (each, at) => /^[01]+$/.test(rows[i][at]) && rows[i][at] !== digits(each, results[i][each.name]),
      );
      if (!port) continue;
      const where =
        clocks.length > 0
          ? `in cycle ${i} of random inputs`
          : `for ${Object.entries(vectors[i])
              .map(([name, value]) => `${name}=${value}`)
              .join(', ')}`;
      return `GHDL's simulator gives ${port.name}=${BigInt(`0b${rows[i][outputs.indexOf(port)]}`)} ${where}, and the gates that it made ${results[i][port.name]}`;
    }
    return undefined;
  };
  return { text, differenceIn };
}
