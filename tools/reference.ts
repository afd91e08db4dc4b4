// Writes docs/commands.md from the commands' declarations. With --check, fails if it is outdated.
import { readFileSync, writeFileSync } from 'node:fs';
import { program } from '@meshpipe/app';
import {
  allCommands,
  commonOptionGroups,
  describeOption,
  flagWithValue,
  synopsisOf,
  type Command,
  type Option,
} from '@meshpipe/cli/internal';
import { format } from 'prettier';
import { fromRoot } from './paths.js';

const PAGE = fromRoot('docs/commands.md');

function table(headings: readonly string[], rows: readonly string[][]): string {
  const line = (cells: readonly string[]) =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '-'), ...rows].map(line).join('\n');
}

function optionRow([key, option]: [string, Option]): string[] {
  const alias = option.alias ? `-${option.alias}, ` : '';
  const name = option.positional ? `<${key}>` : `${alias}--${flagWithValue(key, option)}`;
  return [`\`${name}\``, describeOption(option)];
}

function commandSection(command: Command): string[] {
  const options = Object.entries(command.options).map(optionRow);
  const examples = command.examples.map(([line, describe]) => `# ${describe}\nmeshpipe ${line}`);
  return [
    `## ${command.name}`,
    `\`meshpipe ${synopsisOf(command)}\``,
    `${command.describe}. ${command.details ?? ''}`,
    options.length > 0 ? table(['Option', 'Meaning'], options) : '',
    `\`\`\`sh\n${examples.join('\n')}\n\`\`\``,
  ];
}

function commonSection(commands: readonly Command[]): string[] {
  const commonOf = (command: Command) =>
    Object.values(commonOptionGroups(command)).flatMap((group) => Object.entries(group));
  const rows = [...new Map(commands.flatMap(commonOf))].map(([key, option]) => {
    const has = (command: Command) => commonOf(command).some(([other]) => other === key);
    const names = (chosen: Command[]) => chosen.map(({ name }) => name).join(', ');
    const [having, lacking] = [commands.filter(has), commands.filter((command) => !has(command))];
    const scope = lacking.length < having.length ? `all but ${names(lacking)}` : names(having);
    return [...optionRow([key, option]), lacking.length > 0 ? scope : 'all'];
  });
  return ['## Common options', table(['Option', 'Meaning', 'Commands'], rows)];
}

const commands = await allCommands(program);
const index = commands.map(({ name, subject, describe }) => {
  return [subject, `[${name}](#${name})`, describe];
});
const blocks = [
  '# Commands',
  '<!-- Written by `npm run docs` from the declarations in apps/. -->',
  '[The command line](command-line.md) explains inputs, outputs, chains and exit codes.',
  table(['Subject', 'Command', 'Job'], index),
  ...commonSection(commands),
  ...commands.flatMap(commandSection),
];
const page = await format(blocks.join('\n\n'), { parser: 'markdown' });

if (!process.argv.includes('--check')) {
  writeFileSync(PAGE, page);
} else if (readFileSync(PAGE, 'utf8') !== page) {
  console.error('docs/commands.md is outdated: run `npm run docs`');
  process.exitCode = 1;
}
