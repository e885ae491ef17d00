import { createRequire } from 'node:module';
import { INSTALL_GHDL } from '../formats/vhdl/ghdl.ts';
import { INSTALL_SLANG, INSTALL_YOSYS, installedYosys } from '../formats/yosys/installed.ts';
import { engineName } from '../sim/kernel/engine.ts';
import { programsNamed, runProgram } from '../support/programs.ts';

/** What this machine does the work with: the engine, and each outside tool or how to get it. */
export async function surroundings(): Promise<[name: string, text: string][]> {
  const builds = await installedYosys();
  const slang = builds.find(({ hasSlang }) => hasSlang);
  return [
    ['node', process.versions.node],
    ['engine', engineName()],
    ...builds.map(({ version, origin }, i): [string, string] => [
      'yosys',
      `${version}, ${origin}${i > 0 ? ' (spare)' : ''}`,
    ]),
    ...(builds.length > 0 ? [] : [['yosys', `not found. ${INSTALL_YOSYS}`] as [string, string]]),
    ['read_slang', slang ? `in ${slang.origin}` : `not found. ${INSTALL_SLANG}`],
    ['ghdl', (await versionOf('ghdl')) ?? `not found. ${INSTALL_GHDL}`],
    ['cadical', (await versionOf('cadical')) ?? 'not found. Install it with "apt install cadical".'],
    [
      'z3-solver',
      packageVersion('z3-solver') ?? 'not found. It stands in for cadical: run "npm install z3-solver".',
    ],
  ];
}

async function versionOf(name: string): Promise<string | undefined> {
  const [command] = programsNamed(name);
  if (!command) return undefined;
  const { stdout } = await runProgram({ title: name, command, args: ['--version'] });
  return `${/\S*\d\S*/.exec(stdout)?.[0] ?? 'unknown version'}, ${command}`;
}

function packageVersion(name: string): string | undefined {
  try {
    return createRequire(import.meta.url)(`${name}/package.json`).version;
  } catch {
    return undefined;
  }
}
