// Outside programs run here: each in a folder of its own, within bounds, and never outliving us.

import { spawn } from 'node:child_process';
import {
  accessSync,
  constants,
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { InputError, type Place } from './errors.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { sum } from './lists.ts';

export interface Program {
  /** What messages call it. */
  readonly title: string;
  readonly command: string;
  readonly args: readonly string[];
  /** WebAssembly reserves more addresses than it uses and keeps to 4 GB by itself, but is slower. */
  readonly isWasm?: boolean;
}

export interface Work {
  /** What the folder holds at the start, under plain names such as `design.v`. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** The files to read from it at the end. */
  readonly results?: readonly string[];
  readonly place?: Place;
}

export interface Outcome {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
  /** Those that were written, even by a run that failed. */
  readonly results: Readonly<Record<string, string | undefined>>;
}

const SHELL = '/bin/sh';
const HAS_SHELL = process.platform !== 'win32' && existsSync(SHELL);
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const WASM_SLOWDOWN = 4;
/** The bound is on processor time, which a busy machine does not inflate. The clock only ends a program that waits. */
const CLOCK_ALLOWANCE = 10;
const MOST_PRINTED = 2 ** 28;

const BOUNDED = '{ ulimit -c 0; ulimit -S -t "$1"; ulimit -v "$2"; } 2>/dev/null; shift 2; exec "$@"';
/**
 * A worker thread hears no signal, and nobody hears SIGKILL. So a shell waits for our end of a pipe to close. The last
 * line that it got is the process group to end.
 */
const GUARD =
  'while read -r line; do group=$line; done; [ -z "$group" ] || kill -9 "-$group"; command -p rm -rf -- "$1"';

/** Every distinct program of this name on the PATH, in its order. */
export function programsNamed(name: string): string[] {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const found = new Map<string, string>();
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter(Boolean)) {
    const path = resolve(folder, file);
    try {
      accessSync(path, constants.X_OK);
      if (statSync(path).isFile() && !found.has(realpathSync(path))) found.set(realpathSync(path), path);
    } catch {
      // Most folders have none.
    }
  }
  return [...found.values()];
}

function setting(name: string, usual: number): number {
  const text = process.env[name];
  if (!text) return usual;
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new InputError(`${name}=${text} is not allowed. Give a whole number above 0.`);
}

/** Runs a program to its end. One that passes its bound on time or memory is an `InputError`. */
export async function runProgram(
  program: Program,
  { files = {}, results = [], place }: Work = {},
): Promise<Outcome> {
  for (const name of [...Object.keys(files), ...results])
    if (!/^\w[\w.]*$/.test(name)) throw new Error(`${name} is not a plain file name`);
  const size = sum(Object.values(files).map(({ length }) => length)) / 1e6;
  const usual = Math.round(LIMITS.toolSeconds * (1 + size) * (program.isWasm ? WASM_SLOWDOWN : 1));
  const bounds = {
    seconds: setting('RNSGATE_TOOL_SECONDS', usual),
    megabytes: setting('RNSGATE_TOOL_MEGABYTES', LIMITS.toolMegabytes),
  };
  const folder = new Folder();
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder.path, name), content);
    const { code, isLate, stdout, stderr } = await run(program, bounds, folder);
    const refuse = (bound: string, variable: string): never => {
      const mend = `Look for a loop or a recursion that never ends, or set ${variable} higher.`;
      throw new InputError(`${program.title} was stopped at its limit of ${bound}. ${mend}`, place);
    };
    if (isLate) refuse(`${bounds.seconds} s`, 'RNSGATE_TOOL_SECONDS');
    if (
      code !== 0 &&
      /bad_alloc|out of memory|heap exhausted|failed to map segment|cannot allocate/i.test(stderr)
    )
      refuse(`${bounds.megabytes} MB`, 'RNSGATE_TOOL_MEGABYTES');
    const read = (name: string): string | undefined => {
      const path = join(folder.path, name);
      if (!existsSync(path)) return undefined;
      checkLimit(statSync(path).size, LIMITS.fileBytes, `bytes from ${program.title}`, place);
      return readFileSync(path, 'utf8');
    };
    return {
      succeeded: code === 0,
      stdout,
      stderr,
      results: Object.fromEntries(results.map((name) => [name, read(name)])),
    };
  } finally {
    folder.discard();
  }
}

function run(
  { command, args, isWasm }: Program,
  { seconds, megabytes }: { seconds: number; megabytes: number },
  folder: Folder,
): Promise<{ code: number | null; isLate: boolean; stdout: string; stderr: string }> {
  const limits = [String(seconds), isWasm ? 'unlimited' : String(megabytes * 1024)];
  const [first, ...rest] = [...(HAS_SHELL ? [SHELL, '-c', BOUNDED, 'sh', ...limits] : []), command, ...args];
  const child = spawn(first, rest, {
    cwd: folder.path,
    env: { ...process.env, TMPDIR: folder.path },
    detached: HAS_SHELL,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  folder.setOccupant(child.pid);
  const ending = { isLate: false, stdout: '', stderr: '' };
  const patience = Math.min(1000 * seconds * (HAS_SHELL ? CLOCK_ALLOWANCE : 1), 2 ** 31 - 1);
  const timer = setTimeout(() => {
    ending.isLate = true;
    folder.evict();
  }, patience);
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      if (ending[stream].length < MOST_PRINTED) ending[stream] += text;
      else folder.evict();
    });
  }
  return new Promise((done) => {
    const finish = (code: number | null, signal?: string | null): void => {
      clearTimeout(timer);
      done({ ...ending, code, isLate: ending.isLate || signal === 'SIGXCPU' });
    };
    child
      .on('error', () => finish(null))
      .on('exit', () => folder.evict())
      .on('close', finish);
  });
}

/** A temporary folder, and the process that works in it. Both go when we do, however that happens. */
class Folder {
  private static readonly open = new Set<Folder>();
  readonly path: string = mkdtempSync(join(tmpdir(), 'rnsgate-'));
  private occupant?: number;
  private readonly guard = HAS_SHELL
    ? spawn(SHELL, ['-c', GUARD, 'sh', this.path], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] })
    : undefined;

  constructor() {
    this.guard?.on('error', () => {}).stdin.on('error', () => {});
    if (Folder.open.add(this).size === 1) Folder.listen('on');
  }

  setOccupant(pid?: number): void {
    this.occupant = pid;
    this.guard?.stdin.write(`${pid ?? ''}\n`);
  }

  /** Ends the process, and any that it started. */
  evict(): void {
    if (this.occupant === undefined) return;
    try {
      process.kill(HAS_SHELL ? -this.occupant : this.occupant, 'SIGKILL');
    } catch {
      // They have all ended.
    }
    this.setOccupant();
  }

  discard(): void {
    this.evict();
    rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
    this.guard?.kill();
    if (Folder.open.delete(this) && Folder.open.size === 0) Folder.listen('off');
  }

  private static listen(how: 'on' | 'off'): void {
    process[how]('exit', Folder.discardAll);
    for (const signal of SIGNALS) process[how](signal, Folder.onSignal);
  }

  private static discardAll(): void {
    for (const folder of Folder.open) folder.discard();
  }

  /** The signal then takes its usual course, unless someone else listens for it. */
  private static onSignal(signal: NodeJS.Signals): void {
    Folder.discardAll();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  }
}
