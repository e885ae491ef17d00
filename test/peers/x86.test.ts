import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Assembler, Condition, Label, Scalar, Shift, Vex } from '../../src/sim/kernel/x86/assembler.ts';
import { crossProduct, times } from '../../src/support/lists.ts';
import { folderWith } from '../support/cli.ts';
import { eagerEngine } from '../support/engines.ts';
import { activityOver, expectAsReference, passesOver, seriesOver } from '../support/kernel-trials.ts';
import { disassemble, emulatedHost, SCALAR_NAMES } from './x86-machine.ts';

const ALL = times(16, Number);
const hex = (value) => `0x${value.toString(16)}`;
const WORDS = { 1: 'BYTE', 4: 'DWORD', 8: 'QWORD', 16: 'XMMWORD', 32: 'YMMWORD', 64: 'ZMMWORD' };
const nameOf = (register, size) =>
  SCALAR_NAMES[size]?.[register] ?? `${WORDS[size][0].toLowerCase()}mm${register}`;

/** Every base, every index, and offsets on both sides of what a byte holds, with and without EVEX's scaling. */
const ADDRESSES = [
  ...crossProduct([ALL, [0, 4, 64, -128, 127, 128, 8128, 8192, -8192, -8256, 2 ** 31 - 64]]).map(
    ([base, offset]) => ({ base, offset }),
  ),
  ...crossProduct([ALL, ALL.filter((n) => n !== 4)]).map(([base, index]) => ({
    base,
    index,
    shift: (base + index) % 4,
    offset: 64 * (index % 3),
  })),
];

function textOf(operand, size) {
  if (typeof operand === 'number') return nameOf(operand, size);
  const { base, index, shift, offset } = operand;
  const indexed = index === undefined ? '' : `+${nameOf(index, 8)}*${2 ** shift}`;
  const added = offset === 0 && base % 8 !== 5 ? '' : `${offset < 0 ? '-' : '+'}${hex(Math.abs(offset))}`;
  return `${size ? `${WORDS[size]} PTR ` : ''}[${nameOf(base, 8)}${indexed}${added}]`;
}

/** `write` adds instructions, and gives the text that they should have. */
function expectListing(write) {
  const code = new Assembler();
  const expected = write(code).flat(Infinity);
  expect(disassemble(code.finish()).map(({ text }) => text)).toEqual(expected);
}

describe('objdump reads', () => {
  const pairs = (registers) => [
    ...crossProduct([registers, registers]),
    ...ADDRESSES.map((each, i) => [registers[i % registers.length], each]),
  ];

  test.each([4, 8])('scalar instructions of %i bytes', (size) => {
    const names = { add: 'add', or: 'or', and: 'and', subtract: 'sub', xor: 'xor', compare: 'cmp' };
    const others = { load: 'mov', multiply: 'imul', ones: 'popcnt' };
    const long = size === 8;
    expectListing((code) =>
      pairs(ALL).map(([register, operand]) => {
        const [a, b] = [nameOf(register, size), textOf(operand, size)];
        return [
          Object.entries({ ...names, ...others }).map(
            ([op, name]) => code.scalar(Scalar[op], long, register, operand) && `${name} ${a},${b}`,
          ),
          Object.entries(names).map(([op, name]) =>
            [127, 128].map((n) => code.immediate(Scalar[op], long, operand, n) && `${name} ${b},${hex(n)}`),
          ),
          code.scalar(Scalar.store, long, register, operand) && `mov ${b},${a}`,
          code.scalar(Scalar.test, long, register, operand) && `test ${b},${a}`,
          code.scalar(Scalar.loadByte, long, register, operand) && `movzx ${a},${textOf(operand, 1)}`,
          code.constant(long, operand, -2) && `mov ${b},0x${'f'.repeat(2 * size - 1)}e`,
          code.shift(Shift.left, long, register, 3) && `shl ${a},0x3`,
          code.shift(Shift.right, long, register, 31) && `shr ${a},0x1f`,
          code.moveIf(Condition.greater, register, operand) &&
            `cmovg ${nameOf(register, 4)},${textOf(operand, 4)}`,
          typeof operand === 'number'
            ? []
            : code.scalar(Scalar.address, long, register, operand) && `lea ${a},${textOf(operand)}`,
        ];
      }),
    );
  });

  test.each([16, 32, 64])('vector instructions of %i bytes', (size) => {
    const isWide = size === 64;
    const registers = times(isWide ? 32 : 16, Number);
    const binary = [
      'vpand',
      'vpandn',
      'vpor',
      'vpxor',
      'vpaddd',
      'vpaddq',
      ...(isWide ? [] : ['vpshufb', 'vpsadbw']),
    ];
    expectListing((code) =>
      pairs(registers).map(([register, operand], i) => {
        const second = (7 * i) % registers.length;
        const [a, b, c] = [register, second, operand].map((each) => textOf(each, size));
        const write = (form, text, middle = 0, last = undefined) =>
          code.vector(form, size, register, middle, operand, last) && text;
        const move = isWide ? 'vmovdqu32' : 'vmovdqu';
        return [
          binary.map((name, at) =>
            write(Vex[name], `${name}${isWide && at < 4 ? 'd' : ''} ${a},${b},${c}`, second),
          ),
          [write(Vex.vmovdqu, `${move} ${a},${c}`), write(Vex.vmovdquTo, `${move} ${c},${a}`)],
          code.vector(Vex.shiftIntegers, size, Shift.lanesLeft, register, second, 21) &&
            `vpslld ${a},${b},0x15`,
          code.vector(Vex.shiftIntegers, size, Shift.lanesRight, register, second, 9) &&
            `vpsrld ${a},${b},0x9`,
          code.vector(Vex.vpbroadcastd, size, register, 0, second) && `vpbroadcastd ${a},xmm${second}`,
          isWide
            ? [
                write(Vex.vpternlogd, `vpternlogd ${a},${b},${c},${hex(i % 256)}`, second, i % 256),
                write(Vex.vpopcntq, `vpopcntq ${a},${c}`),
                code.vector(Vex.vptestmd, size, 1, second, operand) && `vptestmd k1,${b},${c}`,
                code.vector(Vex.vextracti64x4, size, register, 0, second, 1) &&
                  `vextracti64x4 ymm${second},${a},0x1`,
              ]
            : write(Vex.vptest, `vptest ${a},${c}`),
        ];
      }),
    );
  });

  test('instructions between the two kinds of register', () => {
    expectListing((code) =>
      crossProduct([ALL, ALL]).map(([a, b]) => {
        const [address, place] = [ADDRESSES[16 * a + b], textOf(ADDRESSES[16 * a + b], 8)];
        return [
          code.vector(Vex.vmovd, 16, a, 0, b) && `vmovd xmm${a},${nameOf(b, 4)}`,
          code.vector(Vex.vpextrq, 16, a, 0, b, 1) && `vpextrq ${nameOf(b, 8)},xmm${a},0x1`,
          code.vector(Vex.vextracti128, 32, a, 0, b, 1) && `vextracti128 xmm${b},ymm${a},0x1`,
          code.vector(Vex.vpunpckhqdq, 16, a, b, b) && `vpunpckhqdq xmm${a},xmm${b},xmm${b}`,
          code.vector(Vex.vcvtsi2sd, 16, a, a, b) && `vcvtsi2sd xmm${a},xmm${a},${nameOf(b, 8)}`,
          code.vector(Vex.vaddsd, 16, a, b, address) && `vaddsd xmm${a},xmm${b},${place}`,
          code.vector(Vex.vmovsdTo, 16, a, 0, address) && `vmovsd ${place},xmm${a}`,
          ['shlx', 'shrx'].map(
            (name) => code.vector(Vex[name], 16, a, b, a) && `${name} ${[a, a, b].map((n) => nameOf(n, 4))}`,
          ),
          code.setIf(Condition.less, a) && [`setl ${nameOf(a, 1)}`, `movzx ${nameOf(a, 4)},${nameOf(a, 1)}`],
          code.push(a).pop(b).call(a) && [
            `push ${nameOf(a, 8)}`,
            `pop ${nameOf(b, 8)}`,
            `call ${nameOf(a, 8)}`,
          ],
        ];
      }),
    );
  });

  test('jumps, calls and constants at their labels', () => {
    const [code, start, end] = [new Assembler(), new Label(), new Label()];
    code.mark(start).jump(end, Condition.below).jump(start).call(end);
    code.vector(Vex.vpternlogd, 64, 1, 2, code.pooled([7]), 0x96).vector(Vex.kortestw, 16, 1, 0, 1);
    code.mark(end).clearUpperHalves().return();
    expect(
      disassemble(code.finish())
        .slice(0, 7)
        .map(({ text }) => text),
    ).toEqual([
      `jb ${hex(end.at)}`,
      'jmp 0x0',
      `call ${hex(end.at)}`,
      expect.stringMatching(/^vpternlogd zmm1,zmm2,ZMMWORD PTR \[rip\+\w+\],0x96 # 0x40$/),
      'kortestw k1,k1',
      'vzeroupper',
      'ret',
    ]);
  });
});

describe.each([
  ['AVX2', 32, '+avx2+bmi2+popcnt'],
  ['AVX-512', 64, '+avx2+bmi2+popcnt+avx512f+avx512_vpopcntdq'],
])('code for %s, as objdump reads it,', (_, vectorBytes, features) => {
  const seen = new Set();
  const agrees = (seeds, work) =>
    expectAsReference(eagerEngine(emulatedHost(vectorBytes, seen)), seeds, work);
  // A real processor runs the code for AVX2 in `npm test`. Here that shows that the emulation is faithful.
  const share = vectorBytes === 64 ? 4 : 1;

  test('computes logic', () =>
    agrees(5 * share, (seed) => passesOver(seed, [1, 8, 60, 400, 2500][seed % 5], seed % 7 ? 1024 : 512)));
  test('draws and counts blocks', () => agrees(1, seriesOver));
  test('counts transitions', () =>
    agrees(3 * share, (seed) => activityOver(seed, 12, seed % 5 ? 1024 : 512, seed % 6 === 2)));

  test('needs only the features that are checked for', () => {
    const lines = [...seen].filter((text) => !/^(j|call 0x)/.test(text));
    expect(lines.some((text) => text.startsWith(vectorBytes === 64 ? 'vpopcntq' : 'vpshufb'))).toBe(true);
    const assemble = (march) =>
      execFileSync('as', [`-march=${march}`, '-o', join(folderWith(), 'code.o')], {
        input: `.intel_syntax noprefix\n${lines.join('\n')}\n`,
        stdio: 'pipe',
      });
    assemble(`generic64${features}`);
    expect(() => assemble('generic64+avx')).toThrow();
  });
});
