import { add, addModulo, constant, multiply, reduceRestoring, resize } from 'rnsgate';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { expandSweep } from '../../src/load/sweep.ts';
import { planComparison } from '../../src/study/compare/plan.ts';
import { testCycles } from '../../src/verify/expectations.ts';
import { disguisedFile, fileOf, verdictOn } from '../support/disguise.ts';
import { netlistOf, simulate } from '../support/netlists.ts';

const RIPPLE = { adder: 'ripple' };

/** The sum of the digits in base 64, which is congruent to x modulo 63 and so modulo 21. */
const folder = () =>
  fileOf(
    netlistOf({ x: 12 }, (c, { x }) => {
      const { sum, carry } = add(c, x.slice(0, 6), x.slice(6), RIPPLE);
      return { y: [...sum, carry] };
    }),
  );

describe('an expression', () => {
  test('may be a relation, which fixes no value', async () => {
    const file = folder();
    expect(await verdictOn(file, { spec: 'y mod 21 = x mod 21' })).toMatchObject({
      status: 'proved',
      vectors: '4096',
    });
    expect(await verdictOn(file, { spec: 'y mod 21 = x mod 21 and y < 126' })).toMatchObject({
      status: 'failed',
      failures: '1',
      counterexample: { inputs: { x: 4095n }, actual: { y: 126n } },
      advice: { unmet: { condition: 'y < 126', sides: [126n, 126n] } },
    });
  });

  test('is judged alike by logic and by bigint', async () => {
    const [file, spec] = [folder(), 'signed(y) / 3 mod 5 != x[3:1] where x mod 7 != 2'];
    let [valid, wrong] = [0, 0];
    for (let x = 0; x < 4096; x++) {
      const y = (x & 63) + (x >> 6);
      const left = ((Math.floor((y < 64 ? y : y - 128) / 3) % 5) + 5) % 5;
      if (x % 7 !== 2) [valid, wrong] = [valid + 1, wrong + Number(left === ((x >> 1) & 7))];
    }
    const due = { vectors: String(valid), failures: String(wrong) };
    expect(await verdictOn(file, { spec })).toMatchObject(due);
    // An inverse has no logic.
    expect(await verdictOn(file, { spec: `${spec} and inverse(2 * x + 1, 2) = 1` })).toMatchObject(due);
  });

  test('covers every value of an input that it does not name', async () => {
    const file = fileOf(
      netlistOf({ a: 4, b: 4, odd: 1 }, (c, { a, b, odd }) => ({
        s: add(c, a, b, { ...RIPPLE, carryIn: odd[0] }).sum,
      })),
    );
    const spec = 's = (a + b) mod 16';
    expect(await verdictOn(file, { spec })).toMatchObject({
      status: 'failed',
      advice: { alternatives: [{ assume: 'odd != 1' }, {}] },
    });
    expect((await verdictOn(file, { spec, ports: 'odd=0' })).vectors).toBe('256');
    expect((await verdictOn(`${file}:spec=s = (a + b + inverse(1, 2)) mod 16 and s >= 0,odd=1`)).status).toBe(
      'proved',
    );
  });

  test('gives a test bench the outputs that meet it, and fails it where they do not', async () => {
    const { netlist, spec } = await loadDesign(folder(), { spec: 'y mod 21 = x mod 21 and y < 126' });
    const [right, wrong] = testCycles(netlist, spec, spec, [{ x: 63n }, { x: 4095n }]);
    expect(right.expected).toEqual({ y: 63n });
    expect(wrong.expected).not.toEqual(simulate(netlist, [{ x: 4095n }])[0]);
  });

  test.each([
    [{ spec: 'x >= 0' }, 'names no output'],
    [{ spec: 'y = y' }, 'whatever the outputs are'],
    [{ spec: 'y < 128 or x = 3' }, 'whatever the outputs are'],
    [{ spec: 'y = 100 / x' }, 'at x=0 the spec divides by 0'],
    [{ spec: 'y = x', assume: ['x > 4095'] }, 'no valid input meets'],
    [
      { spec: 'reduce:m=63', assume: ['x < 9', 'X > 9'] },
      'no valid input meets the assumption x < 9 and X > 9',
    ],
    [{ spec: 'reduce:m=63', assume: ['y < 63'] }, 'y is an output'],
    [{ spec: 'y = x, latency=1' }, 'it has no register'],
    [{ spec: 'y = x', ports: 'a=x' }, 'only a named spec has ports to pair'],
    [{ spec: 'reduce:m=2^n-1' }, 'there is no port or parameter n'],
  ])('%j is refused', async (options, message) => {
    await expect(verdictOn(folder(), options)).rejects.toThrow(message);
  });
});

describe('an assumption', () => {
  test("speaks of the file's ports, whatever the spec calls them", async () => {
    const file = fileOf(
      netlistOf({ bus: 8 }, (c, { bus }) => ({ s: add(c, bus.slice(0, 4), bus.slice(4), RIPPLE).sum })),
    );
    const count = async (assume) =>
      (await verdictOn(file, { spec: 'add:m=13', ports: 'b=bus[3:0],a=bus[7:4]', assume })).vectors;
    expect(await count(['bus < 0x25'])).toBe(String(13 + 13 + 5));
    expect(await count(['bus[7:4] = 1', 'b < 5'])).toBe('5');
  });

  test('holds a spare input at its value', async () => {
    const file = fileOf(
      netlistOf({ p: 4, q: 4, m: 4 }, (c, { p, q, m }) => ({
        s: addModulo(c, p, c.xor(q, c.xor(m, constant(13, 4))), 13n, RIPPLE),
      })),
    );
    expect(await verdictOn(file, { spec: 'add:m=13', assume: ['m = 13'] })).toMatchObject({
      status: 'proved',
      vectors: '169',
    });
  });

  test('narrows a circuit of the catalogue, and may use its parameters', async () => {
    expect(await verdictOn('reverse/piestrak:n=32', { assume: ['x < 2n'] })).toMatchObject({
      status: 'proved',
      vectors: '64',
      assume: ['x < 2n'],
    });
  });
});

describe('symbolic moduli', () => {
  test.each([
    ['reverse/crt:moduli=2^n-1,2^n,2^n+1,n=3', [7n, 8n, 9n]],
    ['reverse/crt:moduli={7, 8, 9}', [7n, 8n, 9n]],
    ['reverse/crt:k=N+1,moduli={2^(2N)+1, 2^{k}},n=2', [17n, 8n]],
    ['reducer/gorodecky:m=2^(width/2)-1,width=8', [15n]],
  ])('%s', async (text, moduli) => {
    expect((await loadDesign(text)).spec.moduli).toEqual(moduli);
  });

  test('a free letter is swept, in one circuit or in a family', async () => {
    expect(await expandSweep('adder/modular:m=2^k+1,k=2..3')).toEqual([
      'adder/modular:m=2^k+1,k=2',
      'adder/modular:m=2^k+1,k=3',
    ]);
    const { designs } = await planComparison(['subtractor:m=2^n-1,n=3..4']);
    expect(designs.map(({ text }) => text)).toEqual(
      expect.arrayContaining(['subtractor/eac:n=4', 'subtractor/modular:m=2^n-1,n=4']),
    );
    await expect(loadDesign('adder/modular:m=7,k=2')).rejects.toThrow('there is no parameter k');
  });
});

describe('ports by trial', () => {
  test.each([
    ['reverse/crt:moduli=17,19,23,25,27,29,31,32', 'reverse:moduli=32,31,29,27,25,23,19,17'],
    ['forward/standard:moduli=5,7,8,width=9', 'forward:moduli=8,5,7'],
    ['subtractor/modular:m=13,stages=3', 'subtract:m=13'],
    ['compare/bi-general:moduli=5,7,8', 'compare:moduli=7,8,5'],
    ['reverse/crt:moduli=2,3,5,stages=2', 'reverse:moduli=3,2,5'],
    ['adder/eac:n=4,zero=double', 'adder/eac:n=4,zero=double'],
  ])('%s, disguised, meets %s, and the pairing is text for --ports', async (circuit, spec) => {
    const file = await disguisedFile(circuit, 3);
    const { status, ports } = await verdictOn(file, { spec, random: 500 });
    expect(status).not.toBe('failed');
    const again = await verdictOn(file, { spec, ports, random: 500 });
    expect([again.status, again.ports]).toEqual([status, undefined]);
  });

  test('residues are found in a bus, and x0, x1 are not taken for x2, x1', async () => {
    const { netlist } = await loadDesign('reverse/crt:moduli=7,8,9');
    const [x1, x2, x3] = netlist.inputs;
    const packed = fileOf({
      ...netlist,
      inputs: [{ name: 'r', nets: [...x2.nets, ...x3.nets, ...x1.nets] }],
    });
    const spec = 'reverse:moduli=7,8,9';
    expect(await verdictOn(packed, { spec })).toMatchObject({
      status: 'proved',
      ports: 'x1=r[9:7],x2=r[2:0],x3=r[6:3]',
    });
    const fromZero = fileOf({
      ...netlist,
      inputs: netlist.inputs.map((port, i) => ({ ...port, name: `x${i}` })),
    });
    expect(await verdictOn(fromZero, { spec })).toMatchObject({
      status: 'proved',
      ports: 'x1=x0,x2=x1,x3=x2',
    });
  });

  test('where none passes, the nearest fails', async () => {
    const file = fileOf(
      netlistOf({ q: 4, p: 4 }, (c, { p, q }) => ({ d: add(c, p, c.not(q), { ...RIPPLE, carryIn: 1 }).sum })),
    );
    expect(await verdictOn(file, { spec: 'subtract:m=13' })).toMatchObject({
      status: 'failed',
      ports: 'a=p,b=q,y=d',
      failures: '78',
    });
  });

  /** A multiplier modulo 13 in two stages, which hold their words unless `go` and are cleared unless `live`. */
  function pipeline(pins, control, validStages = 2) {
    return fileOf(
      netlistOf({ u: 4, v: 4, ...Object.fromEntries(pins.map((name) => [name, 1])) }, (c, inputs) => {
        const {
          live = 1,
          go = 1,
          valid = 1,
        } = control(c, Object.fromEntries(pins.map((name) => [name, inputs[name][0]])));
        let stages = 0;
        const stage = (word) => {
          const held = c.wire(`stage${stages++}`, word.length);
          c.drive(held, c.register(word.map((bit, i) => c.and(live, c.mux(go, bit, held[i])))));
          return held;
        };
        const flag = validStages === 2 ? stage(stage([valid])) : stage([valid]);
        return {
          r: stage(
            resize(reduceRestoring(c, stage(multiply(c, inputs.u, inputs.v, RIPPLE)), 256n, 13n, RIPPLE), 4),
          ),
          out_valid: flag,
        };
      }),
    );
  }
  const spec = 'multiply:m=13';

  test.each([
    [['rst', 'en'], (c, { rst, en }) => ({ live: c.not(rst), go: en }), 'rst=0,en=1'],
    [['rst', 'en'], (_, { rst, en }) => ({ live: rst, go: en }), 'rst=1,en=1'],
    [['f', 'g'], (c, { f, g }) => ({ live: f, go: c.not(g) }), 'f=1,g=0'],
    [
      ['rstn', 'in_valid', 'out_ready'],
      (_, pins) => ({ live: pins.rstn, go: pins.out_ready, valid: pins.in_valid }),
      'rstn=1,in_valid=1,out_ready=1',
    ],
  ])('the pins %j are held, and the latency is found', async (pins, control, levels) => {
    const file = pipeline(pins, control);
    expect((await loadDesign(file, { spec })).spec.latency).toBe(2);
    expect(await verdictOn(file, { spec })).toMatchObject({
      status: 'proved',
      ports: `a=u,b=v,y=r,${levels}`,
    });
    expect(await verdictOn(file, { spec: 'r = u * v mod 13' })).toMatchObject({
      status: 'proved',
      ports: levels,
    });
  });

  test('a valid output that comes early fails the design', async () => {
    expect(
      (
        await verdictOn(
          pipeline(['valid'], (_, pins) => pins, 1),
          { spec },
        )
      ).status,
    ).toBe('failed');
  });

  test('a design that is not ready straight after reset is given time, and the report says so', async () => {
    const file = pipeline(['rst'], (c, { rst }) => ({ live: c.register(c.register([c.not(rst)]))[0] }));
    expect(await verdictOn(file, { spec })).toMatchObject({ status: 'tested', vectors: '169', warmUp: 2 });
  });

  test('an enable is not turned off to hide a fault', async () => {
    const file = fileOf(
      netlistOf({ u: 4, v: 4, en: 1 }, (c, { u, v, en }) => ({
        s: c.register(add(c, u, v, { ...RIPPLE, carryIn: en[0] }).sum),
      })),
    );
    expect(await verdictOn(file, { spec: 'add:m=16' })).toMatchObject({
      status: 'failed',
      ports: 'a=u,b=v,y=s,en=1',
    });
  });
});
