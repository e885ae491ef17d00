import { expect, test } from 'vitest';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { verilogLines } from '../../../src/formats/verilog/write.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { loadLibrary } from '../../../src/load/libraries/libraries.ts';
import { measure } from '../../../src/study/measure/measure.ts';
import { times } from '../../../src/support/lists.ts';
import { Random } from '../../../src/support/random.ts';
import { cellCounts, randomNetlist, randomVectors, simulate, unitGate } from '../../support/netlists.ts';

const read = (text, options) => parseVerilog(text, 'design.v', options);
const cellsOf = (body, options) =>
  cellCounts(read(`module m(input a, b, c, output s, k); wire p, g; ${body} endmodule`, options));

/** Reads a design, and holds it to the function that its gates have as written. */
function checked(text) {
  const [netlist, plain] = [read(text), read(text, { expand: true })];
  const vectors = randomVectors(plain, 64);
  expect(simulate(netlist, vectors), text).toEqual(simulate(plain, vectors));
  return netlist;
}

async function costsOf(design, library) {
  const { area, timing, power } = await measure(design, library, {
    sections: ['area', 'timing', 'power'],
    operations: 50,
  });
  return [area.total, timing.delay, power.energy];
}

test.for([
  'assign s = a ^ b ^ c, k = a & b | a & c | b & c;',
  'assign p = a ^ b, g = a & b, s = p ^ c, k = g | p & c;',
  'assign p = a ^ b, s = c ^ p, k = p ? c : a;',
  'assign k = (a || b) && (a || c) && (b || c), s = a & b & c | ~k & (a | b | c);',
  'assign s = ~a & ~b & c | ~a & b & ~c | a & ~b & ~c | a & b & c, k = a & b ^ c & (a ^ b);',
  "assign {k, s} = a ? (b ? (c ? 2'd3 : 2'd2) : (c ? 2'd2 : 2'd1)) : (b ? (c ? 2'd2 : 2'd1) : (c ? 2'd1 : 2'd0));",
  'assign s = ^{a, b, c}, k = ~(~(a & b) & ~(c & (a | b)));',
])('%s is a full adder', (body) => {
  const { INV, ...rest } = cellsOf(body);
  expect(rest).toEqual({ FA: 1 });
});

test('a subtractor is a full adder with inverters', () => {
  const netlist = checked(
    'module m(input a, b, c, output d, k); assign d = a ^ b ^ c, k = ~a & b | ~(a ^ b) & c; endmodule',
  );
  expect(cellCounts(netlist)).toEqual({ FA: 1, INV: 2 });
});

test('half adders, multiplexers and inverting gates are found too', () => {
  expect(cellsOf('assign s = a & ~b | ~a & b, k = b & a;')).toEqual({ HA: 1 });
  expect(cellsOf('assign s = c & a | ~c & b, k = (a | c) & (b | ~c);')).toEqual({ MUX2: 2 });
  expect(cellsOf('assign s = ~(a & b), k = ~(b ^ c);')).toEqual({ NAND2: 1, XNOR2: 1 });
});

test('what only resembles an adder, or shares its inner nets, stays as gates', () => {
  expect(cellsOf('assign s = a ^ b ^ c, k = a & b | a & c;').FA).toBeUndefined();
  const shared =
    'module m(input a, b, c, output s, k, p); assign p = a ^ b, s = p ^ c, k = a & b | p & c; endmodule';
  expect(cellCounts(read(shared))).toEqual({ XOR2: 2, AND2: 2, OR2: 1 });
});

test('instances stay as written, even with a constant input or no reader, and so does all that is expanded', () => {
  const gates = "xor (p, a, b), (s, p, c); and (g, a, b), (t, p, c), (u, a, 1'b1); or (k, g, t);";
  expect(cellsOf(gates)).toEqual({ XOR2: 2, AND2: 3, OR2: 1 });
  expect(cellsOf("FA f(.A(a), .B(b), .CI(1'b0), .S(s), .CO(k));", { cells: unitGate.cells })).toEqual({
    FA: 1,
  });
  expect(cellsOf('assign s = a ^ b, k = a & b, p = c | a;', { expand: true })).toEqual({
    XOR2: 1,
    AND2: 1,
    OR2: 1,
  });
});

test("a module with a library cell's name is costed as that cell only if it has its function", () => {
  const using = (carry, options) => {
    const own = `module FA(output co, sum, input x, y, z); xor (sum, x, y, z); ${carry} endmodule`;
    const top = 'module m(input [2:0] a, output [1:0] y); FA f(y[1], y[0], a[0], a[1], a[2]); endmodule';
    const netlist = read(`${own} ${top}`, { cells: unitGate.cells, ...options });
    return [cellCounts(netlist), simulate(netlist, [{ a: 1n }, { a: 6n }]).map(({ y }) => y)];
  };
  const majority = 'and (p, x, y), (q, y, z), (r, x, z); or (co, p, q, r);';
  expect(using(majority)).toEqual([{ FA: 1 }, [1n, 2n]]);
  expect(using(majority, { expand: true })).toEqual([{ XOR3: 1, AND2: 3, OR3: 1 }, [1n, 2n]]);
  expect(using('and (co, x, y);')).toEqual([{ XOR3: 1, AND2: 1 }, [1n, 0n]]);
});

const RIPPLES = {
  vectors: `module m(input [7:0] a, b, output [8:0] y);
    wire [8:0] c; assign c = {a & b | (a ^ b) & c[7:0], 1'b0}, y = {c[8], a ^ b ^ c[7:0]}; endmodule`,
  'modules of half adders': `module ha(input a, b, output s, c); assign s = a ^ b, c = a & b; endmodule
    module fa(input a, b, ci, output s, co); ha h1(a, b, p, g), h2(p, ci, s, t); assign co = g | t; endmodule
    module m(input [7:0] a, b, output [8:0] y); wire [7:0] c; assign y[8] = c[7];
    ${times(8, (i) => `fa f${i}(a[${i}], b[${i}], ${i ? `c[${i - 1}]` : "1'b0"}, y[${i}], c[${i}]);`).join(' ')} endmodule`,
};

const SKLANSKY = `module m(input [7:0] a, b, output [8:0] y); wire [7:0] g0, p0, g1, p1, g2, p2, g3, p3;
  assign g0 = a & b, p0 = a ^ b, y = {g3[7], p0 ^ {g3[6:0], 1'b0}};
  ${times(24, (at) => {
    const [row, i] = [at >> 3, at & 7];
    const low = ((i >> row) << row) - 1;
    const [g, p] = (i >> row) & 1 ? [` | p${row}[${i}] & g${row}[${low}]`, ` & p${row}[${low}]`] : ['', ''];
    return `assign g${row + 1}[${i}] = g${row}[${i}]${g}, p${row + 1}[${i}] = p${row}[${i}]${p};`;
  }).join(' ')} endmodule`;

test.for([
  ['ripple', 'vectors', RIPPLES.vectors],
  ['ripple', 'modules', RIPPLES['modules of half adders']],
  ['sklansky', 'assignments', SKLANSKY],
])("a user's %s adder in %s costs what ours does", async ([style, , text]) => {
  const ours = await loadDesign(`adder/binary:width=8,adder=${style}`);
  const netlist = checked(text);
  expect(cellCounts(netlist)).toEqual(cellCounts(ours.netlist));
  expect(await costsOf({ ...ours, netlist }, unitGate)).toEqual(await costsOf(ours, unitGate));
});

test('the netlist tells what was recovered, and a recovered cell lies in its module', () => {
  const netlist = read(RIPPLES['modules of half adders']);
  expect(netlist.interpretation.recovered).toMatchObject({ fullAdders: 7, halfAdders: 1, multiplexers: 0 });
  expect(Array.from(netlist.cellBlocks, (block) => netlist.blocks[block].name).sort()).toEqual(
    times(8, (i) => `f${i}`),
  );
});

test('random expressions keep their function', () => {
  let recovered = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const random = new Random(seed);
    const nets = ['x[0]', 'x[1]', 'x[2]', 'x[3]', "1'b1"];
    const pick = () =>
      `${random.index(4) === 0 ? '~' : ''}${nets[Math.max(0, nets.length - 1 - random.index(7))]}`;
    const lines = times(8, (i) => {
      const [a, b, c] = times(3, pick);
      const pairs = [
        [`${a} ^ ${b} ^ ${c}`, `${a} & ${b} | ${c} & (${a} ^ ${b})`],
        [`${a} ~^ ${b}`, `~(${a} & ${b})`],
        [`${a} & ${b} | ~(${a}) & ${c}`, `${a} ? ${c} : ${b}`],
        [`~|{${a}, ${b}, ${c}}`, `${a} && ${b} && ${c}`],
      ];
      nets.push(`u${i}`, `v${i}`);
      return pairs[random.index(4)].map((value, j) => `wire ${'uv'[j]}${i} = ${value};`).join(' ');
    });
    const netlist = checked(
      `module m(input [3:0] x, output [3:0] y); ${lines.join('\n')} assign y = {u7, v7, ${pick()}, u3}; endmodule`,
    );
    recovered += netlist.interpretation?.recovered.fullAdders ?? 0;
  }
  expect(recovered).toBeGreaterThan(20);
});

test('an export is read back as the same cells, repeated and constant inputs included', () => {
  for (const seed of [1, 2, 3, 4]) {
    const netlist = randomNetlist(seed, { fold: seed > 2 });
    const { BUF, ...cells } = cellCounts(unitGate.map(read([...verilogLines(netlist)].join('\n'))));
    const wholeCells = ({ FA, HA, MAJ3, XOR2, XNOR2 }) => ({ FA, HA, MAJ3, parities: XOR2 + XNOR2 });
    expect(wholeCells(cells)).toEqual(wholeCells(cellCounts(unitGate.map(netlist))));
  }
});

test('in standard cells too, an export costs what it did', async () => {
  const [library, design] = [await loadLibrary(['cmos130']), await loadDesign('reverse/piestrak:n=3')];
  const netlist = read([...verilogLines(design.netlist)].join('\n'));
  expect(await costsOf({ ...design, netlist }, library)).toEqual(await costsOf(design, library));
});
