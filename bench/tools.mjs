// Running and timing programs, and the folder that their files go to.
import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CACHE = join(ROOT, 'bench/.cache');

export function dataFile(path) {
  if (!process.env.RNSGATE_DATA) throw new Error('set RNSGATE_DATA to the folder of public test data.');
  return resolve(process.env.RNSGATE_DATA, path);
}

/** The most memory that a running process has had resident, in megabytes. Linux only. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** Wall time; or with `--cpu` the processor time of the programs that have ended, which a busy machine inflates less. */
function clock() {
  if (!process.argv.includes('--cpu')) return performance.now() / 1000;
  const [user, system] = readFileSync('/proc/self/stat', 'latin1').split(') ')[1].split(' ').slice(13);
  return (Number(user) + Number(system)) / 100;
}

// Reading extra certificates can triple the time that Node takes to start.
delete process.env.NODE_EXTRA_CA_CERTS;
// Machine code that fails its check must fail the row, and not only slow it.
process.env.RNSGATE_DEBUG = '1';

/** Runs a program to its end, and gives its output, its time and its peak memory. */
export function timed(command, args, options = {}) {
  return new Promise((done, fail) => {
    const began = clock();
    const child = spawn(command, args.map(String), { stdio: ['ignore', 'pipe', 'pipe'], ...options });
    const [stdout, stderr] = [[], []];
    let megabytes = 0;
    const watch = setInterval(() => {
      megabytes = Math.max(megabytes, peakMegabytes(child.pid));
    }, 20);
    child.stdout.on('data', (part) => stdout.push(part));
    child.stderr.on('data', (part) => stderr.push(part));
    child.on('error', (error) =>
      fail(new Error(`cannot run ${command}: ${error.message}. See .ci/peers.txt.`)),
    );
    child.on('close', (status) => {
      clearInterval(watch);
      const seconds = clock() - began;
      if (status === 0) done({ text: Buffer.concat(stdout).toString(), seconds, megabytes });
      else fail(new Error(`${command} ${args.join(' ')} exited with ${status}:\n${Buffer.concat(stderr)}`));
    });
  });
}

export const rnsgate = (...args) => timed(process.execPath, [join(ROOT, 'dist/cli.js'), ...args]);

export const record = async (...args) => JSON.parse((await rnsgate(...args, '--format', 'json')).text);

/** Times a command, with some more variables in its environment. */
export const onOneThread = (args, env = {}) =>
  timed(process.execPath, [join(ROOT, 'dist/cli.js'), ...args, '--format', 'json', '--threads', 1], {
    env: { ...process.env, ...env },
  });

/** Times a command on one thread and on two, which must print the same. */
export async function onOneAndTwo(...args) {
  const one = await onOneThread(args);
  const two = await rnsgate(...args, '--format', 'json', '--threads', 2);
  agree(one.text === two.text, `rnsgate ${args.join(' ')} on one thread and on two`);
  return { result: JSON.parse(one.text), seconds: [one.seconds, two.seconds] };
}

export function agree(condition, what) {
  if (!condition) throw new Error(`results differ: ${what}`);
}

/** A folder with some files, after a shell command has run in it. One with the same contents is used again. */
export async function built(files, command = 'true') {
  const hash = createHash('sha256').update(command);
  for (const [name, content] of Object.entries(files)) hash.update(name).update(content);
  const folder = join(CACHE, hash.digest('hex').slice(0, 16));
  const stamp = join(folder, 'seconds');
  if (!existsSync(stamp)) {
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const began = performance.now();
    await promisify(execFile)('sh', ['-c', command], { cwd: folder, maxBuffer: 2 ** 28 });
    writeFileSync(stamp, String((performance.now() - began) / 1000));
  }
  return { folder, seconds: Number(readFileSync(stamp, 'utf8')) };
}

export const rounded = (value, digits) => Number(value.toPrecision(digits));
const written = (value, digits) =>
  rounded(value, digits).toLocaleString('en-US', { maximumFractionDigits: 6 });
export const figure = (value) => written(value, 3);
export const ratio = (value) => `${written(value, value < 100 ? 2 : 3)}x`;
