// A whole line: commands with + between them.
import { resolve } from 'node:path';
import { allCommands, findCommand, type Command, type Program } from '../command.js';
import { PROCESS_OPTIONS, WRITER_OPTIONS, flagName, type CommonValues } from './common-options.js';
import { PIPE, parseStep, usageError, type Step } from './step.js';
import { closestWord } from './suggest.js';

export interface Chain {
  readonly steps: readonly Step[];
  readonly settings: Pick<CommonValues, keyof typeof PROCESS_OPTIONS>;
}

/** The words of each command. */
export function splitChain(words: readonly string[]): string[][] {
  const links: string[][] = [[]];
  for (const word of words) {
    if (word === '+') links.push([]);
    else links[links.length - 1].push(word);
  }
  return links;
}

export async function requireCommand(program: Program, name?: string): Promise<Command> {
  if (name === undefined) throw usageError('a + needs a command on each side');
  const command = await findCommand(program, name);
  if (command) return command;
  if (name.startsWith('-')) throw usageError(`the command comes before ${name}`);
  const known = (await allCommands(program)).map((command) => command.name);
  const meant = closestWord(name, [...known, 'help', 'completion']);
  const hint = meant ? `did you mean ${meant}?` : `${program.name} --help lists them`;
  throw usageError(`there is no command "${name}"; ${hint}`);
}

function checkInputs({ command, inputs }: Step, isFirst: boolean): void {
  const piped = inputs.filter((input) => input === PIPE).length;
  if (piped > 1) throw usageError(`only one input of ${command.name} can come from the pipe`);
  if (isFirst || piped === 1) return;
  const hint = inputs.length > 0 ? 'leave its input out, or name it -' : 'put it first';
  throw usageError(`${command.name} would not read the mesh from before the +; ${hint}`);
}

function checkOutputs({ command, common }: Step, isLast: boolean): void {
  const { name, product } = command;
  const writerKey = Object.keys(WRITER_OPTIONS).find((key) => key in common);
  const outputKey = (common.output ?? PIPE) === PIPE ? writerKey : 'output';
  if (common.report === PIPE) throw usageError('--report needs the name of a file');
  if (!isLast && product === 'file') throw usageError(`${name} gives no mesh, so it must be last`);
  if (!isLast && outputKey) {
    throw usageError(
      `--${flagName(outputKey)} belongs on the last command of a chain, not on ${name}`,
    );
  }
  if (product === 'report' && writerKey && !common.output) {
    throw usageError(`${name} writes a mesh only with -o, so --${flagName(writerKey)} needs it`);
  }
}

/** A mesh may replace its own input, but figures must never take a mesh's place. */
function checkReports(steps: readonly Step[]): void {
  const meshes = steps.flatMap(({ inputs, common }) => [...inputs, common.output ?? PIPE]);
  const taken = new Set(meshes.map((name) => resolve(name)));
  for (const { report } of steps.map(({ common }) => common)) {
    if (report === undefined || report.startsWith('/dev/')) continue;
    if (taken.has(resolve(report))) {
      throw usageError(`--report would overwrite ${report}; give it a file of its own`);
    }
    taken.add(resolve(report));
  }
}

function settingsOf(steps: readonly Step[]): Chain['settings'] {
  const keys = Object.keys(PROCESS_OPTIONS) as (keyof typeof PROCESS_OPTIONS)[];
  const entries = keys.map((key) => {
    const values = new Set(steps.map(({ common }) => common[key]));
    values.delete(undefined);
    if (values.size > 1) throw usageError(`a chain is one process, with one --${flagName(key)}`);
    return [key, ...values];
  });
  return Object.fromEntries(entries) as Chain['settings'];
}

export async function parseChain(program: Program, words: readonly string[]): Promise<Chain> {
  const steps: Step[] = [];
  for (const [name, ...rest] of splitChain(words)) {
    steps.push(parseStep(await requireCommand(program, name), rest));
  }
  steps.forEach((step, index) => {
    checkInputs(step, index === 0);
    checkOutputs(step, index === steps.length - 1);
  });
  checkReports(steps);
  return { steps, settings: settingsOf(steps) };
}
