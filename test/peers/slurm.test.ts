import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, folderWith, output, rnsgate } from '../support/cli.ts';
import { icarus, peer } from './peer.ts';

const STUDY = 'compare multiplier/modular:m=29..40,adder=ripple,sklansky';
const EXPLORATION = 'explore --range-bits 10 --workload fir:taps=4 --max-moduli 3 --keep 3';
const LONG = { timeout: 300_000, interval: 200 };

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a one-node Slurm on loopback for this test, and gives the environment that reaches it. */
async function startSlurm() {
  const folder = folderWith();
  const at = (name) => join(folder, name);
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(at('cgroup.conf'), 'CgroupPlugin=cgroup/v1\n');
  const [host, user] = [hostname().split('.')[0], userInfo().username];
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    SlurmUser: user,
    SlurmdUser: user,
    AuthInfo: `socket=${at('munge.socket')}`,
    CommunicationParameters: 'NoInAddrAny,NoCtldInAddrAny',
    ProctrackType: 'proctrack/pgid',
    TaskPlugin: 'task/none',
    SlurmdParameters: 'config_overrides',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    SchedulerParameters: 'sched_interval=1,batch_sched_delay=0',
    MpiDefault: 'none',
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    SlurmctldPidFile: at('slurmctld.pid'),
    SlurmdPidFile: at('slurmd.pid'),
    NodeName: `${host} NodeAddr=127.0.0.1 CPUs=2`,
    PartitionName: `all Nodes=${host} Default=YES State=UP`,
  };
  writeFileSync(
    at('slurm.conf'),
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(''),
  );

  const env = { ...process.env, SLURM_CONF: at('slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
  const start = async (command, ...args) => {
    const daemon = spawn(command, args, { env, stdio: 'ignore' });
    await once(daemon, 'spawn');
    const ended = once(daemon, 'exit');
    onTestFinished(async () => {
      daemon.kill();
      await ended;
    });
  };
  const munge = ['key-file', 'socket', 'pid-file', 'seed-file', 'log-file'].map(
    (name) => `--${name}=${at(`munge.${name.split('-')[0]}`)}`,
  );
  await start('munged', '--foreground', ...munge);
  await expect.poll(() => existsSync(at('munge.socket')), { timeout: 20_000 }).toBe(true);
  await start('slurmctld', '-D');
  await start('slurmd', '-D');
  await expect
    .poll(() => spawnSync('sinfo', ['-h', '-o', '%T'], { env, encoding: 'utf8' }).stdout, {
      ...LONG,
      timeout: 60_000,
    })
    .toBe('idle\n');
  return env;
}

test('studies that Slurm runs in shards give the bytes of a plain run', async () => {
  const env = await startSlurm();
  const cwd = folderWith();
  const lines = [STUDY, EXPLORATION, 'verify reverse/majd:n=4 --exhaustive'];
  for (const [i, line] of lines.entries()) {
    writeFileSync(
      join(cwd, 'job.sh'),
      output([...line.split(' '), '--slurm', '--shards', '3', '-o', `it's ${i}.json`], { cwd }),
    );
    peer('sbatch', ['job.sh'], { cwd, env });
  }
  await expect.poll(() => peer('squeue', ['-h'], { env }), LONG).toBe('');
  for (const [i, line] of lines.entries())
    expect(readFileSync(join(cwd, `it's ${i}.json`), 'utf8')).toBe(output(`${line} --format json`));
});

test('so do shards that GNU parallel runs', () => {
  const cwd = folderWith();
  peer(
    'parallel',
    ['--will-cite', process.execPath, CLI, `${STUDY} --shard {}/3 -o part{}.json`, ':::', '1', '2', '3'],
    { cwd },
  );
  expect(output('merge part1.json part2.json part3.json', { cwd })).toBe(output(STUDY));
});

test('a study that is killed halfway resumes, and gives the bytes of a plain run', async () => {
  const cwd = folderWith();
  const [args, journal] = [`${EXPLORATION} -o out.json`.split(' '), join(cwd, 'out.json.journal')];
  const child = spawn(process.execPath, [CLI, ...args], { cwd });
  const ended = once(child, 'exit');
  const finished = () => (existsSync(journal) ? readFileSync(journal, 'utf8').split('\n').length - 1 : 0);
  await expect.poll(finished, { ...LONG, interval: 5 }).toBeGreaterThan(15);
  child.kill('SIGKILL');
  expect(await ended).toEqual([null, 'SIGKILL']);

  const before = finished();
  const { status, stderr } = rnsgate(args, { cwd });
  expect(status).toBe(0);
  // The last line may have been cut short.
  expect(Number(/resumed: (\d+)/.exec(stderr)[1])).toBeGreaterThanOrEqual(before - 1);
  expect(readFileSync(join(cwd, 'out.json'), 'utf8')).toBe(output(`${EXPLORATION} --format json`));
  expect(existsSync(journal)).toBe(false);
});

test('the design that explore exports passes its testbench in Icarus, and meets its SDC in OpenSTA', () => {
  const cwd = folderWith({
    'check.tcl': `read_liberty {${join(CLI, '../../libraries/cmos130.lib')}}\nread_verilog mapped/datapath_fir.v\nlink_design datapath_fir\nread_sdc mapped/datapath_fir.sdc\nreport_worst_slack -digits 4\n`,
  });
  output(`${EXPLORATION} --export plain`, { cwd });
  expect(icarus(cwd, 'plain/datapath_fir.v', 'plain/datapath_fir_tb.v')).toMatch(/PASS/);
  output(`${EXPLORATION} -l cmos130 --export mapped`, { cwd });
  const report = peer('sta', ['-no_splash', '-exit', 'check.tcl'], { cwd });
  expect(report).not.toMatch(/warning|error/i);
  const slack = Number(/worst slack (\S+)/.exec(report)[1]);
  expect(slack).toBeGreaterThanOrEqual(-0.005);
  expect(slack).toBeLessThan(0.05);
});
