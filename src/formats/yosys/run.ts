import { type ExecFileException, execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, type Place } from '../../support/errors.ts';

/** Work for Yosys. It runs in a folder of its own, so its script names no path of the user's. */
export interface YosysJob {
  /** The commands. A name that a user chose must go through `yosysName`. */
  readonly script: readonly string[];
  /** What the folder holds at the start, under plain names such as `design.v`. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  /** The file that the script writes. */
  readonly result: string;
  /** What needs Yosys, such as `--synth yosys`, for the message if there is none. */
  readonly purpose: string;
  readonly place?: Place;
}

/** Yosys refused its input. */
export class YosysError extends InputError {
  constructor(
    /** Its own words, and where in the job's files it found the fault. */
    readonly reason: string,
    readonly found: Place,
    place?: Place,
  ) {
    super(`Yosys stopped: ${reason}`, place);
  }
}

const SCRIPT = 'script.ys';
const ARGUMENTS = ['-q', '-s', SCRIPT];

/** A module's name for use in a script, where blanks, semicolons and quotes would start other commands. */
export function yosysName(name: string, place?: Place): string {
  if (/^[a-z_][\w$]*$/i.test(name)) return name;
  throw new InputError(
    `Yosys cannot be given the name ${JSON.stringify(name)}. Use letters, digits and underscores.`,
    place,
  );
}

/** Runs a job with the `yosys` on the PATH, or else with the optional package, and gives the text of its result. */
export async function runYosys(job: YosysJob): Promise<string> {
  const files = { ...job.files, [SCRIPT]: `${job.script.join('\n')}\n` };
  for (const name of [...Object.keys(files), job.result]) {
    if (!/^\w[\w.]*$/.test(name)) throw new Error(`${name} is not a plain file name`);
  }
  return (await runProgram({ ...job, files })) ?? runPackage({ ...job, files });
}

/** Undefined if there is no such program. */
async function runProgram({ files, result, place }: YosysJob): Promise<string | undefined> {
  const cwd = mkdtempSync(join(tmpdir(), 'rnsgate-'));
  const discard = (): void => rmSync(cwd, { recursive: true, force: true });
  process.once('exit', discard);
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const [error, log] = await new Promise<[ExecFileException | null, string]>((resolve) => {
      execFile('yosys', ARGUMENTS, { cwd, maxBuffer: 2 ** 28 }, (failure, stdout, stderr) =>
        resolve([failure, stdout + stderr]),
      );
    });
    if (error?.code === 'ENOENT') return undefined;
    if (error) throw refusal(log, place);
    return readFileSync(join(cwd, result), 'utf8');
  } finally {
    discard();
    process.off('exit', discard);
  }
}

async function runPackage({ files, result, purpose, place }: YosysJob): Promise<string> {
  const yosys = await import('@yowasp/yosys').catch(() => {
    throw new InputError(
      `${purpose} needs Yosys. Put yosys on the PATH, or run "npm install @yowasp/yosys".`,
      place,
    );
  });
  let log = '';
  const collect = (bytes: Uint8Array | null): void => {
    if (bytes) log += Buffer.from(bytes).toString();
  };
  try {
    const tree = await yosys.runYosys(ARGUMENTS, files, { stdout: collect, stderr: collect });
    return Buffer.from(tree?.[result] as string | Uint8Array).toString();
  } catch {
    throw refusal(log, place);
  }
}

function refusal(log: string, place?: Place): YosysError {
  const [, file, line, reason] = /^(?:([\w.]+):(\d+)\S*: )?ERROR: (.*)/m.exec(log) ?? [];
  const words = (reason ?? 'it ended without a result').trim().replace(/\.?$/, '.');
  return new YosysError(words, { file, line: Number(line) || undefined }, place);
}
