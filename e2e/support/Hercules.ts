import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, removeFolder, scratchFolder } from './tools.ts';

const CONFIGURATION = (port) => `ARCHMODE ESA/390
MAINSIZE 16
NUMCPU 1
CNSLPORT 127.0.0.1:${port}
000C 3505 /usr/share/hercules/zzsacard.bin ebcdic
0700 3270
0120 3390 work.3390
`;

/** Hercules running ZZSA, a stand-alone S/390 program, with one 3270 and one disk labelled WORK01. */
export async function startHercules() {
  const cwd = scratchFolder();
  const port = await freePort();
  execFileSync('dasdinit', ['-z', 'work.3390', '3390', 'WORK01', '5'], { cwd, stdio: 'ignore' });
  return run(cwd, port, CONFIGURATION(port), 'ipl 00c\n', /Waiting for console connection/);
}

/** Hercules with a 2703, running the small host of the guide to lines. */
export async function startHerculesLine(port) {
  const example = (name) => readFileSync(new URL(`../../docs/hercules/bsc.${name}`, import.meta.url), 'utf8');
  port ??= await freePort();
  return run(scratchFolder(), port, example('cnf').replaceAll('3780', port), example('rc'), /Listening on port/);
}

async function run(cwd, port, configuration, commands, listening) {
  writeFileSync(join(cwd, 'hercules.cnf'), configuration);
  writeFileSync(join(cwd, 'hercules.rc'), commands);
  const child = spawn('hercules', ['-d', '-f', 'hercules.cnf'], { cwd });
  const exited = once(child, 'exit');
  let log = '';
  await new Promise((resolve, reject) => {
    const read = (chunk) => {
      log += chunk;
      if (listening.test(log) && /EOF reached on SCRIPT file/.test(log)) resolve();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`Hercules stopped:\n${log}`)));
  });
  return {
    port,
    address: `127.0.0.1:${port}`,
    async close() {
      child.kill('SIGKILL');
      await exited;
      removeFolder(cwd);
    },
  };
}
