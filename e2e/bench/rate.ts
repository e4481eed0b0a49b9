// Transactions a second through the scripting protocol.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI } from '../support/tools.ts';
import { median, startGateway, startHost } from './kit.ts';
import { peers, withRatios } from './peers.ts';
import { report } from './report.ts';

const ACTIONS = ['String("hello")\n', 'Enter()\n', 'Ascii()\n'];
const SCREEN_CHARACTERS = 24 * 80;

/** A piped script is kept this many transactions ahead of the answers. */
const PIPED_AHEAD = 500;

const CASES = [
  { what: 'an action at a time, in the first 1.5 s', seconds: 1.5, rounds: 5 },
  { what: 'an action at a time, in the first 10 s', seconds: 10, rounds: 1 },
  { what: 'piped in, in the first 10 s', seconds: 10, rounds: 1, isPiped: true },
];

/** Tells `listener` how many actions have been answered, and with how many characters. */
function onAnswers(stdout, listener) {
  let answers = 0;
  let characters = 0;
  let rest = '';
  stdout.setEncoding('latin1').on('data', (chunk) => {
    const text = rest + chunk;
    const before = answers;
    if (text.includes('\nerror\n')) throw new Error(text);
    for (let at = text.indexOf('\nok\n'); at >= 0; at = text.indexOf('\nok\n', at + 1)) answers++;
    characters += chunk.length;
    rest = text.slice(-3);
    if (answers > before) listener(answers, characters);
  });
}

/** Starts a new process, and times from its first action after Connect, so that compiling its hot code counts. */
async function rateOf([command, ...args], target, { seconds, isPiped }) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const opening = [`Connect(${target})\n`, 'Wait(InputField)\n'];
  const ahead = isPiped ? PIPED_AHEAD * ACTIONS.length : 0;
  let sent = 0;
  let start;
  let result;
  child.stdin.write(opening.join(''));
  onAnswers(child.stdout, (answers, characters) => {
    const done = answers - opening.length;
    if (done < 0 || result !== undefined) return;
    start ??= performance.now();
    const elapsed = (performance.now() - start) / 1000;
    if (elapsed >= seconds) {
      const transactions = Math.floor(done / ACTIONS.length);
      if (characters < transactions * SCREEN_CHARACTERS) throw new Error('The screens were not read');
      result = transactions / elapsed;
      child.stdin.end('Quit\n');
    } else if (sent <= done + ahead / 2) {
      let text = '';
      while (sent <= done + ahead) text += ACTIONS[sent++ % ACTIONS.length];
      child.stdin.write(text);
    }
  });
  await exited;
  if (result === undefined) throw new Error(`${command} ended early`);
  return result;
}

export async function rate() {
  const host = await startHost();
  const ours = [process.execPath, CLI, 'script', '-model', '2'];
  const programs = [
    ...peers().map(({ name, command }) => [name, [command, '-model', '2'], host]),
    ['ours', ours, host],
    ['gateway', [...ours, '--gateway', (await startGateway(host)).coax], 'bench'],
  ];
  for (const one of CASES) {
    const rates = programs.map(() => []);
    for (let round = 0; round < one.rounds; round++)
      for (const [at, [, command, target]] of programs.entries()) rates[at].push(await rateOf(command, target, one));
    const medians = programs.map(([name], at) => [name, median(rates[at])]);
    report(`Transactions a second, ${one.what}`, withRatios(Object.fromEntries(medians)));
  }
}
