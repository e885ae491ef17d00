import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tclFor } from '../../../src/formats/tcl/commands.ts';
import { TclScanner } from '../../../src/formats/tcl/syntax.ts';
import { textOf, Unsupported } from '../../../src/formats/tcl/values.ts';
import { filesRead, watchingInputs } from '../../../src/support/inputs.ts';
import { folderWith } from '../../support/cli.ts';
import { expectAnswerOrLocatedError } from '../../support/mutations.ts';
import { SCRIPTS } from './scripts.ts';

function run(text, file = 'top.tcl') {
  const failures = [];
  const tcl = tclFor({
    call({ name }) {
      throw new Unsupported(name);
    },
    done: (_, { line }, failure) => failure && failures.push(`${line} ${failure}`),
  });
  return { result: textOf(tcl.read(new TclScanner(text, file).script(), file)), failures };
}

test.each(SCRIPTS)('%s', (script, result) => expect(run(script)).toEqual({ result, failures: [] }));

test('nothing reaches a program, or writes a file', () => {
  const script =
    'exec touch x\nset f [open x w]\nputs $f a\nputs file3 a\nfile delete x\ncatch {socket a 1}\ncd /';
  expect(run(script).failures).toEqual([
    '1 exec',
    '2 open',
    '3 the command that sets $f was ignored',
    '4 no file is written',
    '5 file delete is not supported',
    '6 socket',
    '7 cd',
  ]);
});

test('a sourced file is found beside its script, is an input, and keeps its own lines', () => {
  const folder = folderWith({
    'a.tcl': 'proc twice x {\nexpr 2 * $x }\nreturn\nerror',
    'self.tcl': 'source [info script]',
  });
  const top = join(folder, 'top.tcl');
  watchingInputs(() => {
    expect(run('source a.tcl; twice 4', top).result).toBe('8');
    expect(filesRead()).toEqual([join(folder, 'a.tcl')]);
  });
  expect(() => run('source [file join [file dirname [info script]] a.tcl]; twice x', top)).toThrow(
    'a.tcl:2: the expression',
  );
  expect(() => run('source self.tcl', top)).toThrow('nested commands is past the limit');
  expect(() => run('\nsource .', top)).toThrow('top.tcl:2: source finds no file');
});

test.each([
  ['proc f {} f; catch f', 'nested commands is past the limit'],
  ['set l a; while 1 { set l [list $l $l] }', 'past the limit'],
  ['set l a; while 1 { set l [list $l] }', 'nested lists is past the limit'],
  ['set s x; while 1 { append s $s }', 'past the limit'],
  ['proc f {a} {}; f', 'f has the wrong number of words'],
  ['break', 'break stands outside a loop'],
])('%s is refused', (script, message) => expect(() => run(script)).toThrow(message));

test('a regular expression that would backtrack for ever gets its answer', () => {
  expect(run(`regexp {^(a+)+$} ${'a'.repeat(80)}b`).result).toBe('0');
});

test('a damaged script gives an answer or a located error', () => {
  const finite = SCRIPTS.map(([script]) => script).filter((script) => !/while|for /.test(script));
  expectAnswerOrLocatedError(finite.join('\n'), run);
});
