import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';

/** Runs another tool and gives its standard output. A tool that is missing or fails, fails the test. */
export function peer(command, args, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    ...options,
  });
  if (error)
    throw new Error(`cannot run ${command}: ${error.message}. Install the packages in .ci/peers.txt.`);
  expect(status, `${command} ${args.join(' ')}\n${stderr}${stdout.slice(-2000)}`).toBe(0);
  return stdout;
}

/** A file of the public test data, which lies in the folder that RNSGATE_DATA names. */
export function dataFile(...parts) {
  if (!process.env.RNSGATE_DATA) throw new Error('set RNSGATE_DATA to the folder of public test data.');
  return join(resolve(process.env.RNSGATE_DATA), ...parts);
}

/** Compiles Verilog files with Icarus and runs them. */
export function icarus(cwd, ...files) {
  peer('iverilog', ['-o', 'sim.vvp', ...files], { cwd });
  return peer('vvp', ['-n', 'sim.vvp'], { cwd });
}
