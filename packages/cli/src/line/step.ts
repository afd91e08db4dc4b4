// One command of a line, from words to checked values. This uses yargs's parser alone: all of
// yargs takes longer to load than a small job takes to run, so only help and completion load it.
import { MeshpipeError } from '@meshpipe/core';
import parseWords from 'yargs-parser';
import { inputNames, type Command, type Option, type Options, type ValuesOf } from '../command.js';
import { commonOptions, flagName, type CommonValues } from './common-options.js';
import { closestWord } from './suggest.js';

/** The name of standard input and output, and in a chain of the neighbouring command. */
export const PIPE = '-';

export interface Step {
  readonly command: Command;
  readonly inputs: readonly string[];
  readonly own: ValuesOf<Options>;
  readonly common: CommonValues;
}

export function usageError(message: string): MeshpipeError {
  return new MeshpipeError('usage', message);
}

type Flag = readonly [name: string, option: Option];

function flagsOf(options: Options): Flag[] {
  return Object.entries(options)
    .filter(([, option]) => !option.positional)
    .map(([key, option]) => [flagName(key), option]);
}

/** The parser passes over a switch's value and a missing one, which would hide a mistake. */
function checkFlags(command: Command, flags: readonly Flag[], words: readonly string[]): void {
  const optionOf = new Map<string, Option>();
  for (const [name, option] of flags) {
    optionOf.set(`--${name}`, option);
    if (option.alias) optionOf.set(`-${option.alias}`, option);
    if (!option.value) optionOf.set(`--no-${name}`, option);
  }
  for (let at = 0; at < words.length && words[at] !== '--'; at++) {
    if (words[at] === PIPE || !words[at].startsWith('-')) continue;
    const [flag, ...attached] = words[at].split('=');
    const option = optionOf.get(flag);
    if (!option) throw unknownFlag(command, flag, flags);
    if (!option.value && attached.length > 0) throw usageError(`${flag} takes no value`);
    if (!option.value || attached.length > 0) continue;
    const next = words.at(++at);
    if (next === undefined || next.startsWith('--') || optionOf.has(next)) {
      throw usageError(`${flag} needs ${option.value.expected}`);
    }
  }
}

function unknownFlag({ name, product }: Command, flag: string, flags: readonly Flag[]): Error {
  const known = flags.map(([name, { negated }]) => (negated ? `no-${name}` : name));
  const meant =
    flag === '--json' && product !== 'report'
      ? 'report'
      : closestWord(flag.replace(/^-+/, ''), known);
  const hint = meant ? `did you mean --${meant}?` : `see ${name} --help`;
  return usageError(`${name} has no option ${flag}; ${hint}`);
}

function parseValue(name: string, { value }: Option, given: unknown): unknown {
  if (!value) return Array.isArray(given) ? given.at(-1) : given;
  if (Array.isArray(given)) throw usageError(`${name} is given more than once`);
  const parsed = value.parse(String(given));
  if (parsed !== undefined) return parsed;
  const meant = closestWord(String(given), value.choices ?? []);
  const hint = meant ? `; did you mean ${meant}?` : '';
  throw usageError(`${name} must be ${value.expected}, not "${String(given)}"${hint}`);
}

/** Takes positional options from the front of `operands`. What is not given has no key. */
function valuesOf(options: Options, parsed: Record<string, unknown>, operands: string[]): object {
  const values: Record<string, unknown> = {};
  for (const [key, option] of Object.entries(options)) {
    const name = option.positional ? `the ${key}` : `--${flagName(key)}`;
    const given = option.positional ? operands.shift() : parsed[flagName(key)];
    if (given !== undefined) values[key] = parseValue(name, option, given);
    else if (option.positional || option.demandOption) {
      throw usageError(`${name} is missing: give ${option.value?.expected}`);
    }
  }
  return values;
}

function inputsOf(command: Command, operands: readonly string[]): readonly string[] {
  const names = inputNames(command);
  if (operands.includes('')) throw usageError('the name of an input is empty');
  if (operands.length > names.length && !names.at(-1)?.endsWith('..')) {
    const takes = ['no input', 'one input'][names.length] ?? `${names.length} inputs`;
    const extra = operands[names.length];
    throw usageError(`${command.name} takes ${takes}; to write to ${extra}, put -o before it`);
  }
  if (operands.length < names.length - 1) {
    throw usageError(`${command.name} needs ${names.length} inputs: ${names.join(' and ')}`);
  }
  return operands.length < names.length ? [...operands, PIPE] : operands;
}

/** @param words Those after the command's name. */
export function parseStep(command: Command, words: readonly string[]): Step {
  const common = commonOptions(command);
  const flags = flagsOf({ ...common, ...command.options });
  checkFlags(command, flags, words);
  const parsed = parseWords([...words], {
    string: flags.filter(([, { value }]) => value).map(([name]) => name),
    narg: Object.fromEntries(flags.map(([name, { value }]) => [name, value ? 1 : 0])),
    boolean: flags.filter(([, { value }]) => !value).map(([name]) => name),
    alias: Object.fromEntries(flags.flatMap(([name, { alias }]) => (alias ? [[name, alias]] : []))),
    configuration: {
      'camel-case-expansion': false,
      'parse-positional-numbers': false,
      // So that a value may start with a minus, as in --box -1,-1,-1,1,1,1.
      'nargs-eats-options': true,
    },
  });
  const operands = parsed._.map(String);
  return {
    command,
    own: valuesOf(command.options, parsed, operands) as ValuesOf<Options>,
    common: valuesOf(common, parsed, []),
    inputs: inputsOf(command, operands),
  };
}
