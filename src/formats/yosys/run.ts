import { stripVTControlCharacters } from 'node:util';
import { InputError, type Place } from '../../support/errors.ts';
import { type Outcome, runProgram, type Work } from '../../support/programs.ts';
import { INSTALL_YOSYS, installedYosys, type Yosys } from './installed.ts';

/** Work for Yosys. It runs in a folder of its own, so its script names no path of the user's. */
export interface YosysJob {
  /** The commands. A name that a user chose must go through `yosysName`. */
  readonly script: readonly string[];
  readonly files: NonNullable<Work['files']>;
  /** The file that the script writes. */
  readonly result: string;
  /** What needs Yosys, such as `--synth yosys`, for the message if there is none. */
  readonly purpose: string;
  readonly place?: Place;
}

const SCRIPT = 'script.ys';

/** A module's name for use in a script, where blanks, semicolons and quotes would start other commands. */
export function yosysName(name: string, place?: Place): string {
  if (/^[a-z_][\w$]*$/i.test(name)) return name;
  throw new InputError(
    `Yosys cannot be given the name ${JSON.stringify(name)}. Use letters, digits and underscores.`,
    place,
  );
}

/** The builds at hand, best first, of which there must be one. */
export async function neededYosys(purpose: string, place?: Place): Promise<Yosys[]> {
  const builds = await installedYosys();
  if (builds.length > 0) return builds;
  throw new InputError(`${purpose} needs Yosys. ${INSTALL_YOSYS}`, place);
}

export function runScript(yosys: Yosys, script: readonly string[], work: Work): Promise<Outcome> {
  return runProgram(
    { ...yosys, args: [...yosys.args, '-q', '-l', 'log', '-s', SCRIPT] },
    {
      ...work,
      files: { ...work.files, [SCRIPT]: `${script.join('\n')}\n` },
      results: [...(work.results ?? []), 'log'],
    },
  );
}

/** Runs a job with the best Yosys at hand, and gives the text of its result. */
export async function runYosys({ script, files, result, purpose, place }: YosysJob): Promise<string> {
  const [yosys] = await neededYosys(purpose, place);
  const outcome = await runScript(yosys, script, { files, results: [result], place });
  const text = outcome.results[result];
  if (outcome.succeeded && text !== undefined) return text;
  throw new InputError(`Yosys stopped: ${complaintOf(outcome).reason}`, place);
}

/** Why Yosys or slang stopped, in its own words, and at which line of the job's files. */
export function complaintOf({ stdout, stderr, results }: Outcome): { reason: string; line?: number } {
  // The package colours its messages, in the log too.
  const log = stripVTControlCharacters(`${results.log ?? ''}\n${stderr}\n${stdout}`);
  const [, line, reason = 'it ended without a result'] =
    /^(?:design\.v:(\d+):\d+: |\S+ )?(?:fatal )?error: (.*)/m.exec(log) ??
    /^(?:design\.v:(\d+)\S*: |\S+ )?ERROR: (.*)/m.exec(log) ??
    [];
  // These name a line of its own source, which tells a user nothing.
  const words = /^(Abort in|Feature unimplemented at) /.test(reason)
    ? 'it does not support something here, such as a real variable or a tri0 or supply net'
    : reason;
  return { reason: words.trim().replace(/[.!]?$/, '.'), line: Number(line) || undefined };
}
