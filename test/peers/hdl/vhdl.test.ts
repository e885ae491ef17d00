import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, json } from '../../support/cli.ts';
import { randomVectors, simulate } from '../../support/netlists.ts';
import { peer } from '../peer.ts';
import { BUILDS, inBinary, readWithWarnings, rowsIn, useYosys } from './tools.ts';

const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

const CHANNEL = `${IEEE}
package moduli is function modulus(n : natural) return natural; end package;
package body moduli is function modulus(n : natural) return natural is begin return 2**n - 1; end; end package body;
${IEEE}
entity channel is generic (M, W : positive); port (input : in unsigned(W downto 0); output : out unsigned(W-1 downto 0)); end;
architecture rtl of channel is begin output <= to_unsigned(to_integer(input) mod M, W); end;`;

const ADDER = `${IEEE} library rns; use rns.moduli.all;
entity adder is
  generic (N : positive := 3; M : natural := modulus(N)); -- the modulus follows the width
  port (a, b : in std_logic_vector(N-1 downto 0); y : out std_logic_vector(N-1 downto 0));
end entity adder;
architecture rtl of adder is
  signal total : unsigned(N downto 0); signal reg : unsigned(N-1 downto 0);
begin
  total <= unsigned('0' & a) + unsigned(b);
  u : entity work.channel generic map (M, N) port map (total, reg);
  y <= std_logic_vector(reg);
end;`;

/** What GHDL's Verilog gets wrong, among more that it does not. `u`, `v` are unsigned and `s`, `t` signed. */
const OPERATORS = {
  modulo: 's mod 3',
  modulo_negative: 's mod (-5)',
  modulo_any: "s mod (t(3 downto 1) & '1')",
  remainder: 's rem 3',
  quotient: 's / 3',
  absolute: 'abs s',
  smaller: 'minimum(s, t)',
  larger: 'maximum(s, t)',
  shifted: 'shift_right(s, to_integer(v))',
  rotated: 'rotate_left(u, to_integer(v(1 downto 0)))',
  product: 'resize(s * t, 4)',
  looked_up: 'ROM(to_integer(u))',
  wide: 'long(to_integer(u) + 3 downto to_integer(u)) xor long(39 downto 36)',
  chosen: 'choice',
  stored: 'ram(to_integer(v))',
  counted: 'count',
  fallen: 'late',
};

const MIXED = `${IEEE}
entity mixed is port (clk, rst : in std_logic; a, b : in std_logic_vector(3 downto 0);
  ${Object.keys(OPERATORS)} : out std_logic_vector(3 downto 0)); end;
architecture rtl of mixed is
  type words is array (0 to 15) of unsigned(3 downto 0);
  constant ROM : words := (x"3", x"1", x"4", x"f", x"2", others => x"6");
  signal long : unsigned(39 downto 0);
  signal ram : words := (others => x"5");
  signal u, v, choice : unsigned(3 downto 0);
  signal count, late : unsigned(3 downto 0) := x"9";
  signal s, t : signed(3 downto 0);
begin
  u <= unsigned(a); v <= unsigned(b); s <= signed(a); t <= signed(b);
  long <= x"123456789a" when s < t else x"fedcba9876";
  with u select choice <= v when x"1" | x"2" | x"8", not v when x"3", u + 7 when others;
  process (clk, rst) begin
    if rst = '1' then count <= x"2"; elsif rising_edge(clk) then count <= count + u; end if;
  end process;
  process (clk) begin if rising_edge(clk) then ram(to_integer(u)) <= v; end if; end process;
  process (clk) begin if falling_edge(clk) then late <= count; end if; end process;
  ${Object.entries(OPERATORS)
    .map(([name, value]) => `${name} <= std_logic_vector(${value});`)
    .join('\n')}
end;`;

/** The outputs for each vector, as GHDL's simulator gives them. */
function ghdlRows(cwd, files, entity, { inputs, clocks, outputs }, vectors) {
  const ports = [...inputs, ...clocks, ...outputs];
  const literal = ({ nets }, value) =>
    nets.length > 1 ? `"${value.toString(2).padStart(nets.length, '0')}"` : `'${value}'`;
  const tick = (level) => `${clocks.map(({ name }) => `${name} <= '${level}';`).join(' ')} wait for 1 ns;`;
  const print = `write(row, ${outputs.map(({ name }) => `to_string(${name})`).join(' & " " & ')}); writeline(output, row);`;
  const rows = vectors.map(
    (vector) =>
      `${inputs.map((port) => `${port.name} <= ${literal(port, vector[port.name])};`).join(' ')} wait for 1 ns; ${print} ${tick(1)} ${tick(0)}`,
  );
  const type = ({ nets }) =>
    nets.length > 1 ? `std_logic_vector(${nets.length - 1} downto 0) := (others => '0')` : "std_logic := '0'";
  writeFileSync(
    join(cwd, 'tb.vhd'),
    `${IEEE} use std.textio.all; entity tb is end; architecture run of tb is
    ${ports.map((port) => `signal ${port.name} : ${type(port)};`).join('\n')}
    begin dut : entity work.${entity} port map (${ports.map(({ name }) => `${name} => ${name}`)});
    process variable row : line; begin\n${rows.join('\n')}\nwait; end process; end;`,
  );
  peer('ghdl', ['-a', '--std=08', '--work=rns', ...files, 'tb.vhd'], { cwd });
  return rowsIn(peer('ghdl', ['-r', '--std=08', '--work=rns', 'tb', '--ieee-asserts=disable'], { cwd }));
}

test.each(BUILDS)('VHDL in two files with a generic agrees with the simulator: %s', async (build) => {
  useYosys(build);
  const cwd = folderWith({
    'adder.vhd': ADDER,
    'parts.vhdl': CHANNEL,
    'broken_tb.vhd': 'entity broken is port (',
  });
  const { netlist, warnings } = await readWithWarnings(join(cwd, 'adder.vhd'), { parameter: ['n=5'] });
  expect(warnings).toEqual([]);
  expect(netlist.hdl.parameters).toEqual(
    new Map([
      ['N', 5n],
      ['M', 31n],
    ]),
  );
  const vectors = randomVectors(netlist, 100);
  const theirs = ghdlRows(cwd, ['parts.vhdl', 'adder.vhd'], 'adder generic map (N => 5)', netlist, vectors);
  expect(inBinary(netlist, simulate(netlist, vectors))).toEqual(theirs);
  expect(json('verify adder.vhd:N=4 --spec add:m=15', { cwd }).verification.status).toBe('proved');
});

test.each(BUILDS)(
  'signed operators, cases, memories and registers agree with the simulator: %s',
  async (build) => {
    useYosys(build);
    const cwd = folderWith({ 'mixed.vhd': MIXED });
    const { netlist, warnings } = await readWithWarnings(join(cwd, 'mixed.vhd'));
    expect(warnings).toEqual([]);
    const vectors = randomVectors(netlist, 400).map((vector, i) => ({
      ...vector,
      rst: BigInt(i % 50 === 20),
    }));
    const named = (rows) =>
      rows.map((row) => Object.fromEntries(row.map((value, i) => [netlist.outputs[i].name, value])));
    expect(named(inBinary(netlist, simulate(netlist, vectors)))).toEqual(
      named(ghdlRows(cwd, ['mixed.vhd'], 'mixed', netlist, vectors)),
    );
  },
);

test('a fault of synthesis is found by comparing the gates with the simulator', async () => {
  const cwd = folderWith({
    's.vhd': `${IEEE} entity s is port (u : in unsigned(3 downto 0); w : in unsigned(39 downto 0); y : out unsigned(3 downto 0)); end;
      architecture r of s is begin y <= w(to_integer(u) + 23 downto to_integer(u) + 20); end;`,
  });
  const { netlist, warnings } = await readWithWarnings(join(cwd, 's.vhd'));
  const isRight = simulate(netlist, [{ u: 4n, w: 0x9000000n }])[0].y === 9n;
  expect(warnings).toEqual(
    isRight ? [] : [expect.stringMatching(/s.vhd:1: GHDL's simulator gives y=\d+ for u=/)],
  );
});

const entityWith = (body) => ({
  't.vhd': `${IEEE}\nentity t is port (a, b : in std_logic; y : out std_logic); end;\narchitecture r of t is begin\n${body}\nend;`,
});

test.each([
  ['y <= a and;', /t.vhd:4: GHDL cannot read this/],
  ['y <= a; y <= b;', /t.vhd:2: .*multiple assignments for "y"/],
  ["process (a, b) begin if a = '1' then y <= b; end if; end process;", /t.vhd:4: .*latch .* "y"/],
  ['u : entity work.lost port map (a, y);', /t.vhd:4: there is no package or entity lost/],
])('VHDL with "%s" is refused at its line', async (body, message) => {
  await expect(readWithWarnings(join(folderWith(entityWith(body)), 't.vhd'))).rejects.toThrow(message);
});

test.each([
  ['process (a) begin y <= a and b; end process;', /t.vhd:4: the sensitivity list lacks b/],
  [
    'y <= a;\n-- pragma translate_off\ny <= b;\n-- pragma translate_on',
    /t.vhd:5: the text up to translate_on/,
  ],
  ["y <= a when b = '1' else 'X';", /t.vhd:4: .*x (or|and) z/],
])('VHDL with "%s" gets a caveat', async (body, message) => {
  const { warnings } = await readWithWarnings(join(folderWith(entityWith(body)), 't.vhd'));
  expect(warnings).toEqual([expect.stringMatching(message)]);
});
