// Presses Tab in real shells.
import { expect } from 'vitest';
import { testWith } from '../interop/others.js';
import { SQUARE, createSandbox, isLinux, onTerminal, until } from './sandbox.js';

const { start, write } = createSandbox();
write('square.off', SQUARE);

const COMPLETIONS = [
  ['simp', 'simplify'],
  ['convert a.off + ren', 'convert a.off + render'],
  ['generate to', 'generate torus'],
  ['convert --no', 'convert --no-weld'],
  ['convert --precision float3', 'convert --precision float32'],
  ['convert squ', 'convert square.off'],
  ['simplify --ratio 0.5 -o squ', 'simplify --ratio 0.5 -o square.off'],
];

const SHELLS = {
  bash: { line: 'bash --norc -i', setUp: ':' },
  zsh: { line: 'zsh -f -i', setUp: 'autoload compinit; compinit -u -D' },
};

for (const [name, { line, setUp }] of Object.entries(SHELLS)) {
  if (!isLinux) break;
  testWith(name)(`${name} completes commands, flags, choices and files`, async () => {
    const { child, seen, ended } = start(onTerminal(`env -u HISTFILE SHELL=/bin/${name} ${line}`));
    const answers = () => [...seen.stdout.matchAll(/^<(.*)>\r$/gm)].map((match) => match[1]);
    child.stdin.write(`unset HISTFILE; ${setUp}; source <(meshpipe completion)\n`);
    child.stdin.write(`say() { printf '\\n<%s>\\n' "$*"; }; say ready\n`);
    await until(() => answers().length === 1);
    for (const [index, [typed]] of COMPLETIONS.entries()) {
      // After Tab, Ctrl-A goes to the start of the line, to have it printed instead of run.
      child.stdin.write(`meshpipe ${typed}\t\x01say \n`);
      await until(() => answers().length === index + 2);
    }
    child.stdin.write('exit\n');
    await ended;
    expect(answers().slice(1)).toEqual(COMPLETIONS.map(([, whole]) => `meshpipe ${whole}`));
  });
}
