import { InputError, type Place } from '../../support/errors.ts';
import { type Outcome, programsNamed, runProgram } from '../../support/programs.ts';
import { lineMark } from '../verilog/directives/preprocess.ts';
import { BENCH } from './cross-check.ts';
import {
  defaultsIn,
  lacksDefaults,
  mended,
  resizesIn,
  signedCutsIn,
  withOwnNames,
  withSafeNames,
} from './mend.ts';
import { interfaceOf, librariesOf, type VhdlUnit } from './units.ts';

export const INSTALL_GHDL = 'Install it with "apt install ghdl", or from github.com/ghdl/ghdl.';

/** Each refuses something that the other allows. */
const STANDARDS = ['08', '93c'];
const FLAGS = ['-fsynopsys', '-fexplicit', '-frelaxed'];
const MARK = 'rnsgate generic';

export interface Synthesis {
  readonly verilog: string;
  /** Those of the top's integer generics. */
  readonly values: ReadonlyMap<string, bigint>;
  /** Runs an entity `BENCH` over the same units, and gives what it printed. */
  simulate(bench: string): Promise<string>;
}

/** Has GHDL turn an entity into Verilog, whose lines are marked with those of the VHDL. `units` are in the order of analysis. */
export async function runGhdl(
  top: VhdlUnit,
  units: readonly VhdlUnit[],
  generics: ReadonlyMap<string, string>,
): Promise<Synthesis> {
  const [command] = programsNamed('ghdl');
  if (!command) throw new InputError(`VHDL needs GHDL. ${INSTALL_GHDL}`, { file: top.file });
  const libraries = units.flatMap(({ text }) => librariesOf(text));
  const files = Object.fromEntries(
    units.map((unit, i) => [`u${i}.vhd`, Buffer.from(textFor(unit, unit === top, libraries), 'latin1')]),
  );
  const placeOf = (index: string, line: string): Place => ({
    file: units[Number(index)].file,
    line: Number(line),
  });
  const settings = [...generics].map(([name, value]) => `-g${withSafeNames(name)}=${value}`);
  const run = (standard: string, format: string): Promise<Outcome> => {
    const args = [
      '--synth',
      `--std=${standard}`,
      ...FLAGS,
      '--no-formal',
      `--out=${format}`,
      ...settings,
      ...Object.keys(files),
      '-e',
      withSafeNames(top.name),
    ];
    return runProgram({ title: 'GHDL', command, args }, { files, place: { file: top.file } });
  };

  const failures: Outcome[] = [];
  for (const standard of STANDARDS) {
    const outcome = await run(standard, 'verilog');
    if (!outcome.succeeded) {
      failures.push(outcome);
      continue;
    }
    const defaults = defaultsIn(
      lacksDefaults(outcome.stdout) ? (await run(standard, 'raw-vhdl')).stdout : '',
    );
    const hasUnknowns = units.some(({ text }) => /'[XZU-]'|"[01]*[XZU-][01XZU-]*"/.test(text));
    const resizes = resizesIn(outcome.stdout, (index) => files[`u${index}.vhd`].toString('latin1'));
    const isOld =
      resizes.length > 0 &&
      /^GHDL [12]\./.test((await runProgram({ title: 'GHDL', command, args: ['--version'] })).stdout);
    const signed = signedCutsIn(isOld ? (await run(standard, 'raw')).stdout : '');
    const text = mended(outcome.stdout, {
      defaults,
      hasUnknowns,
      signedResizes: new Set(resizes.filter((net) => signed.has(net))),
    });
    // Each line is marked, since many of GHDL's stand for one of the user's.
    let place: Place = top;
    const lines = text.split('\n').map((line) => {
      const [, index, number] = /^ *\/\* u(\d+)\.vhd:(\d+)/.exec(line) ?? [];
      const entity = /^module (\w+)/.exec(line)?.[1].toLowerCase();
      if (entity)
        place =
          units.findLast(({ kind, name }) => kind === 'entity' && entity.startsWith(name.toLowerCase())) ??
          top;
      if (index && units[Number(index)].file === place.file) place = placeOf(index, number);
      return lineMark(place) + line;
    });
    const reported = `${outcome.stderr}\n${outcome.stdout}`.matchAll(
      new RegExp(`${MARK} (\\w+)=(-?\\d+)`, 'g'),
    );
    return {
      verilog: lines.join('\n'),
      values: new Map([...reported].map(([, name, value]) => [withOwnNames(name), BigInt(value)])),
      async simulate(bench) {
        const all = {
          ...files,
          'bench.vhd': withSafeNames(bench).replace(/std\.textio\.output\w+/, 'std.textio.output'),
        };
        const args = [
          '-c',
          `--std=${standard}`,
          ...FLAGS,
          ...Object.keys(all),
          '-r',
          BENCH,
          '--ieee-asserts=disable',
          '--stop-time=1ms',
        ];
        return (await runProgram({ title: 'GHDL', command, args }, { files: all, place: { file: top.file } }))
          .stdout;
      },
    };
  }
  const { stderr, stdout } = failures[0];
  const log = withOwnNames(`${stderr}\n${stdout}`);
  const [, index, line, words] =
    /^u(\d+)\.vhd:(\d+):\d+:(?!warning|note|\(\w+ (?:note|warning))(?:error:)? *(.*)/m.exec(log) ?? [];
  const crash = log.includes('GHDL Bug occurred')
    ? (/^(?:raised|Message:) .*/m.exec(log)?.[0] ?? 'a bug')
    : undefined;
  const reason = (
    words ??
    crash ??
    log.split('\n').findLast((each) => /\w/.test(each) && !each.includes(MARK)) ??
    'no result'
  )
    .replace(/\bu(\d+)\.vhd/g, (_, each) => units[Number(each)].file)
    .replace(/^\S*ghdl\S*: | \(use --latches\)/g, '');
  const mend = /^latch/.test(reason)
    ? 'Assign it in every branch.'
    : words || !crash
      ? 'Mend it.'
      : 'Write this part more plainly, or use a newer GHDL.';
  throw new InputError(
    `GHDL ${!words && crash ? 'crashed on' : 'cannot read'} this: ${reason}. ${mend}`,
    words ? placeOf(index, line) : { file: top.file },
  );
}

/** A unit as a file of its own, on its own lines. The top also reports its integer generics. */
function textFor(unit: VhdlUnit, isTop: boolean, libraries: readonly string[]): string {
  const integers = isTop
    ? interfaceOf(unit, 'generic').filter(({ type }) => /^(integer|natural|positive)\b/i.test(type))
    : [];
  const reports = integers.map(
    ({ name }) => `assert false report "${MARK} ${name}=" & integer'image(${name}) severity note;`,
  );
  let text = unit.text;
  if (reports.length > 0)
    text = text.replace(
      /\bend\b[\w\s]*;\s*$/i,
      (end) => `${/\bbegin\b/i.test(text) ? '' : 'begin'} ${reports.join(' ')} ${end}`,
    );
  if (libraries.length > 0) {
    const names = libraries.join('|');
    text = text.replace(
      new RegExp(String.raw`\b(${names})\b(?=\s*\.)|(?<=\blibrary\s[\w\s,]*)\b(${names})\b`, 'gi'),
      'work',
    );
  }
  return '\n'.repeat(unit.line - 1) + withSafeNames(text).replaceAll('\t', ' ');
}
