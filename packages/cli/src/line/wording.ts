// How declarations are worded, in help and in the command reference alike.
import { inputNames, type Command, type Option } from '../command.js';
import { flagName } from './common-options.js';

/** As in "distance <a> [b]". */
export function synopsisOf(command: Command): string {
  const positionals = Object.keys(command.options).filter((key) => command.options[key].positional);
  const inputs = inputNames(command);
  const demanded = [...positionals, ...inputs.slice(0, -1)].map((name) => `<${name}>`);
  return [command.name, ...demanded, ...inputs.slice(-1).map((name) => `[${name}]`)].join(' ');
}

/** The flag as it is typed, without its dashes. */
export function typedFlag(key: string, { negated }: Option): string {
  return (negated ? 'no-' : '') + flagName(key);
}

/** As in "ratio SHARE". */
export function flagWithValue(key: string, option: Option): string {
  return [typedFlag(key, option), option.value?.placeholder].join(' ').trimEnd();
}

export function describeOption(option: Option): string {
  const { describe, value, demandOption, defaultDescription } = option;
  const { choices: words = [] } = value ?? {};
  // A lone word stands in the placeholder.
  const choices = words.length > 1 ? `: ${words.join(', ')}` : '';
  const note = demandOption ? 'required' : defaultDescription && `default: ${defaultDescription}`;
  return describe + choices + (note ? ` (${note})` : '');
}
