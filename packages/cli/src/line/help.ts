// Help and completion, from the declarations. Nothing else loads all of yargs.
import { readFileSync } from 'node:fs';
import type { Argv } from 'yargs';
import { SUBJECTS, allCommands, type Command, type Options, type Program } from '../command.js';
import { requireCommand, splitChain } from './chain.js';
import { commonOptionGroups, commonOptions } from './common-options.js';
import { describeOption, flagWithValue, synopsisOf, typedFlag } from './wording.js';

declare module 'yargs' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  interface Argv<T> {
    /** Missing from its published types. */
    usageConfiguration(configuration: { 'hide-types': boolean }): this;
  }
}

const WIDEST = 100;

export function readManifest({ manifest }: Program): { version: string; description: string } {
  return JSON.parse(readFileSync(manifest, 'utf8')) as { version: string; description: string };
}

async function createYargs({ name }: Program): Promise<Argv> {
  const { default: yargs } = await import('yargs');
  return yargs([])
    .scriptName(name)
    .locale('en')
    .help(false)
    .version(false)
    .exitProcess(false)
    .usageConfiguration({ 'hide-types': true })
    .wrap(Math.min(WIDEST, process.stdout.columns || WIDEST));
}

async function formatsLine(): Promise<string> {
  const { FORMAT_NAMES } = await import('@meshpipe/formats/internal');
  return `Formats: ${FORMAT_NAMES.join(', ')}; each also gzipped.`;
}

/** yargs has no headings for commands, so the list is ours. */
export async function overview(program: Program): Promise<string> {
  const { name } = program;
  const commands = await allCommands(program);
  const width = Math.max(...commands.map((command) => command.name.length));
  const entry = (command: Command): string[] => [
    `  ${command.name.padEnd(width)}  ${command.describe}`,
    `  ${''.padEnd(width)}    ${name} ${command.examples[0][0]}`,
  ];
  const sections = SUBJECTS.flatMap((subject) => {
    const members = commands.filter((command) => command.subject === subject);
    return members.length > 0 ? [`${subject}:`, ...members.flatMap(entry), ''] : [];
  });
  return [
    `${readManifest(program).description}.`,
    '',
    `Usage: ${name} <command> [input] [-o output] [options] [+ <command> ...]`,
    '',
    ...sections,
    'Commands join with | across processes, or with + in one process.',
    await formatsLine(),
    '',
    `  ${name} <command> --help   the options of a command`,
    `  ${name} completion         a script that sets up tab completion`,
    `  ${name} --version`,
  ].join('\n');
}

function addGroup(help: Argv, heading: string, options: Options): void {
  for (const [key, option] of Object.entries(options)) {
    const describe = describeOption(option);
    if (option.positional) help.positional(key, { describe });
    else help.option(flagWithValue(key, option), { describe, alias: option.alias, group: heading });
  }
}

export async function helpOf(program: Program, command: Command): Promise<string> {
  const help = (await createYargs(program))
    .usage(`Usage: $0 ${synopsisOf(command)} [options]\n`)
    .usage(`${command.describe}. ${command.details ?? ''}`.trimEnd())
    .updateStrings({ 'Positionals:': 'Arguments:' });
  const groups = {
    [`Options of ${command.name}`]: command.options,
    ...commonOptionGroups(command),
  };
  for (const [heading, options] of Object.entries(groups)) addGroup(help, `${heading}:`, options);
  // yargs sets examples in two columns, which breaks a long line where it cannot be copied.
  const examples = command.examples.map(([line, describe]) => {
    return `  # ${describe}\n  ${program.name} ${line}\n`;
  });
  return [await help.getHelp(), '', 'Examples:', ...examples, await formatsLine()].join('\n');
}

export async function printCompletionScript(program: Program): Promise<void> {
  (await createYargs(program)).showCompletionScript();
}

/**
 * What may stand in place of the last word. None leaves it to the shell, which offers files.
 * @param words Those after the program's name.
 */
export async function completionsOf(program: Program, words: string[]): Promise<string[]> {
  const link = splitChain(words).at(-1) ?? [];
  if (link.length <= 1) return (await allCommands(program)).map(({ name }) => name);
  const command = await requireCommand(program, link[0]).catch(() => undefined);
  if (!command) return [];
  const options = Object.entries({ ...command.options, ...commonOptions(command) });
  const [previous, current] = link.slice(-2);
  const awaited = options.find(([key, option]) => {
    return option.positional ? link.length === 2 : previous === `--${typedFlag(key, option)}`;
  });
  if (current.startsWith('-')) {
    const flags = options.filter(([, option]) => !option.positional);
    return flags.map(([key, option]) => `--${typedFlag(key, option)}`);
  }
  return [...(awaited?.[1].value?.choices ?? [])];
}
