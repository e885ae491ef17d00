import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../support/errors.ts';
import { type Program, programsNamed, runProgram } from '../../support/programs.ts';

/** One build of Yosys. Its `args` come before those of a job. */
export interface Yosys extends Program {
  readonly version: string;
  /** Its path, or the name of its package. */
  readonly origin: string;
  readonly hasSlang: boolean;
}

const PACKAGE = '@yowasp/yosys';
/** Its `latest` tag names an older build, which has no slang. */
const INSTALL_PACKAGE = `npm install ${PACKAGE}@0.70.62-dev.1236`;
export const INSTALL_YOSYS = `Put yosys on the PATH, or run "${INSTALL_PACKAGE}".`;
export const INSTALL_SLANG = `Yosys with read_slang reads all of SystemVerilog: run "conda install -c conda-forge yosys", or "${INSTALL_PACKAGE}".`;

/** Makes the package a program like any other: it works on the files of its folder. */
const LAUNCHER = `
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
const [entry, ...args] = process.argv.slice(1);
const files = Object.fromEntries(readdirSync('.').map((name) => [name, new Uint8Array(readFileSync(name))]));
const print = (bytes) => bytes && process.stderr.write(bytes.slice());
const made = await (await import(entry)).runYosys(args, files, { stdout: print, stderr: print }).catch((error) => {
  process.exitCode = 1;
  if (error.exitCode === undefined) console.error('ERROR:', String(error));
  return error.files;
});
for (const [name, content] of Object.entries(made ?? {}))
  if (!(name in files) && content.length !== undefined) writeFileSync(name, content);`;

const rank = ({ version }: Pick<Yosys, 'version'>): number => {
  const [major, minor] = version.split('.').map((part) => Number.parseInt(part, 10));
  return 1000 * major + minor;
};

const probed = new Map<string, Promise<Yosys | undefined>>();

/** Some builds have slang as a plug-in. */
async function probe(command: string): Promise<Yosys | undefined> {
  const ask = async (...args: string[]): Promise<Yosys | undefined> => {
    const { succeeded, stdout } = await runProgram({
      title: 'Yosys',
      command,
      args: [...args, '-p', 'help read_slang'],
    });
    const version = /Yosys (\d+\.\d+)/.exec(stdout)?.[1];
    if (!succeeded || !version) return undefined;
    return {
      title: 'Yosys',
      command,
      args,
      version,
      origin: command,
      hasSlang: stdout.includes('--keep-hierarchy'),
    };
  };
  const plain = await ask();
  return plain && !plain.hasSlang ? ((await ask('-m', 'slang')) ?? plain) : plain;
}

/** The optional package, if it is installed. Starting it takes seconds, so its version must tell what it can do. */
function packaged(): Yosys | undefined {
  const folders = createRequire(import.meta.url).resolve.paths(PACKAGE) ?? [];
  const manifest = folders.map((folder) => join(folder, PACKAGE, 'package.json')).find(existsSync);
  if (!manifest) return undefined;
  const { version, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
  const entry = pathToFileURL(join(dirname(manifest), (exports['.'] ?? exports).default)).href;
  return {
    title: 'Yosys',
    command: process.execPath,
    args: ['--input-type=module', '--eval', LAUNCHER, '--', entry],
    isWasm: true,
    version,
    origin: PACKAGE,
    hasSlang: rank({ version }) >= 69,
  };
}

/** The builds at hand, best first: programs before the package, and the newer before the older. RNSGATE_YOSYS names one. */
export async function installedYosys(): Promise<Yosys[]> {
  const chosen = process.env.RNSGATE_YOSYS;
  const commands = chosen ? [resolve(chosen)] : programsNamed('yosys');
  const found: Yosys[] = [];
  for (const command of commands) {
    if (!probed.has(command)) probed.set(command, probe(command));
    const yosys = await probed.get(command);
    if (yosys) found.push(yosys);
  }
  if (chosen && found.length === 0)
    throw new InputError(
      `RNSGATE_YOSYS names ${chosen}, which does not run as Yosys. Give the path of the program.`,
    );
  const spare = chosen ? undefined : packaged();
  return [...found.sort((a, b) => rank(b) - rank(a)), ...(spare ? [spare] : [])];
}
