import { expect, test } from 'vitest';
import { parseBench } from '../../src/formats/bench/read.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { verilogLines } from '../../src/formats/verilog/write.ts';
import { parseYosysJson } from '../../src/formats/yosys/read-json.ts';
import { blockPaths } from '../../src/netlist/netlist.ts';
import { cellOrder } from '../../src/netlist/order.ts';
import { cellCounts, randomNetlist, randomVectors, simulate, unitGate } from '../support/netlists.ts';
import { PAIRS, SUMS, VERILOG } from './samples.ts';

test('hierarchy, primitives, assignments and buses are read', () => {
  const netlist = parseVerilog(VERILOG, 'adder.v');
  expect(simulate(netlist, PAIRS)).toEqual(SUMS);
  expect(blockPaths(netlist)).toEqual(['', 'low', 'high']);
});

test('an array of gates takes a bit of each bus, and shares a single bit', () => {
  const text =
    'module t(input [0:3] a, input b, output [3:0] y); nand g[3:0] (y, {a[0:1], ~a[2:3]}, b); endmodule';
  expect(simulate(parseVerilog(text, 't.v'), [{ a: 0b1001n, b: 1n }])).toEqual([{ y: 0b0101n }]);
});

test('ports made of wires, and Yosys ports that share a net, keep their direction', () => {
  const text = 'module t(a, .y({p, q})); input a; output p, q; assign p = a, q = ~a; endmodule';
  expect(simulate(parseVerilog(text, 't.v'), [{ a: 1n }])).toEqual([{ y: 2n }]);
  const ports = { y: { direction: 'output', bits: [2, '1'] }, a: { direction: 'input', bits: [2] } };
  expect(
    simulate(parseYosysJson(JSON.stringify({ modules: { t: { ports } } }), 't.json'), [{ a: 0n }]),
  ).toEqual([{ y: 2n }]);
});

test('operands widen before ~ applies, as in Verilog', () => {
  const netlist = parseVerilog(
    "module t(input a, output [3:0] y, z); assign y = ~a, z = {2{a, 1'b0}} ^ 3; endmodule",
    't.v',
  );
  expect(simulate(netlist, [{ a: 1n }])).toEqual([{ y: 14n, z: 9n }]);
});

test.each([
  ['and (y, a, b);', /t.v:2: net b, read by AND2 on line 2, has no driver/],
  ['not (y, a);\nbuf (y, a);', /t.v:3: net y is driven twice, by INV on line 2 and by BUF on line 3/],
  ['not (a, y);', /net a is driven twice, by an input port/],
  [
    'assign y = a;\nassign y = w;',
    /t.v:3: net y is driven twice, by an assignment on line 2 and by an assignment on line 3/,
  ],
  [
    'assign y = a;\nnot (y, a);',
    /t.v:3: net y is driven twice, by an assignment on line 2 and by a gate on line 3/,
  ],
  [
    'not (y, a);\nassign y = a;',
    /t.v:3: net y is driven twice, by a gate on line 2 and by an assignment on line 3/,
  ],
  [
    "assign a = 1'b0, y = a;",
    /t.v:2: net a is driven twice, by an assignment on line 2 and by an input port/,
  ],
  ['assign p = q;\nassign q = p, y = p;', /t.v:3: combinational loop q -> p -> q/],
  ['wire [2:0] w; not g[1:0] (w, a);', /t.v:2: g is 2 gates, and a terminal has 3 bits/],
  ['', /t.v:1: output y has no driver/],
  ['and (y, a, w);\nnot (w, y);', /t.v:\d: combinational loop (y -> w -> y|w -> y -> w)/],
  ['nadn (y, a, a);', /t.v:2: there is no module or cell nadn.*Did you mean nand/],
  ['not (y, a)\nnot (z, a);', /t.v:3: found "not" where ";" belongs/],
  ['wire [3:0] w; assign y = w[4];', /w\[4\] does not lie in w\[3:0\]/],
  ['wire [999999999:0] w;', /past the limit/],
  ['t inner(a, y);', /module t contains itself/],
  ['/* open', /t.v:2: this comment never ends/],
  [`assign y = ${'('.repeat(9999)}a;`, /levels of nesting/],
  ['assign y = a + a;', /the operator \+ is not structural/],
])('faulty Verilog is refused at its line: %#', (body, message) => {
  expect(() => cellOrder(parseVerilog(`module t(input a, output y);\n${body}\nendmodule`, 't.v'))).toThrow(
    message,
  );
});

test.each(['assign', 'delays', 'cells', 'cells-and-models'])(
  'Verilog written as %s reads back the same',
  (style) => {
    for (let seed = 0; seed < 6; seed++) {
      const source = randomNetlist(seed, { clocked: seed % 2 === 0 });
      const netlist = style === 'assign' ? source : unitGate.map(source);
      const text = [...verilogLines(netlist, { style, name: 'module; <x>' })].join('\n');
      const back = parseVerilog(text, 'back.v', { cells: style === 'cells' ? unitGate.cells : [] });
      const vectors = randomVectors(source, 30);
      expect(simulate(back, vectors)).toEqual(simulate(source, vectors));
      if (style === 'cells') expect(cellCounts(back)).toEqual(cellCounts(netlist));
    }
  },
);

test('.bench is read in any letter case and order, with its flip-flops', () => {
  const netlist = parseBench('# toggle\nOUTPUT(q)\nq = dff(d)\nd = XOR( q , t )\ninput(t)\n', 't.bench', 't');
  expect(
    simulate(
      netlist,
      [1n, 0n, 1n, 1n].map((t) => ({ t })),
    ).map(({ q }) => q),
  ).toEqual([0n, 1n, 1n, 0n]);
  expect(() => parseBench('INPUT(a)\nOUTPUT(y)\ny = NAN(a, a)', 't.bench', 't')).toThrow(
    /t.bench:3: there is no gate NAN/,
  );
});
