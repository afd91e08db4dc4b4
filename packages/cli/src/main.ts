import { setMaxListeners } from 'node:events';
import type { Program } from './command.js';
import { EXIT_CODES, endOnSignals, explainFailure } from './ending.js';
import { parseChain, requireCommand, splitChain } from './line/chain.js';
import * as help from './line/help.js';
import { Messages } from './terminal/messages.js';

const HELP_FLAGS = ['--help', '-h'];

/** The command whose help is asked for, if any is. */
function helpTopic(words: readonly string[]): { name?: string } | undefined {
  if (words[0] === 'help' || HELP_FLAGS.includes(words[0])) return { name: words[1] };
  const asking = splitChain(words).find((link) => link.some((word) => HELP_FLAGS.includes(word)));
  return asking && { name: asking[0] };
}

/** Answers a line that asks about the program. False when the line is work instead. */
async function answer(program: Program, words: readonly string[]): Promise<boolean> {
  const topic = helpTopic(words);
  if (words[0] === '--get-yargs-completions') {
    console.log((await help.completionsOf(program, words.slice(2))).join('\n'));
  } else if (words[0] === 'completion') {
    await help.printCompletionScript(program);
  } else if (words[0] === '--version') {
    console.log(help.readManifest(program).version);
  } else if (topic?.name !== undefined) {
    console.log(await help.helpOf(program, await requireCommand(program, topic.name)));
  } else if (topic) {
    console.log(await help.overview(program));
  } else if (words.length === 0) {
    console.error(await help.overview(program));
    process.exitCode = EXIT_CODES.usage;
  } else {
    return false;
  }
  return true;
}

/** Runs the process's command line, and sets its exit code. */
export async function main(program: Program): Promise<void> {
  const words = process.argv.slice(2);
  const messages = new Messages(program.name);
  const ending = new AbortController();
  const fail = (error: unknown): never => {
    ending.abort(error);
    // Exits at once, because a silent standard input would keep the process alive.
    process.exit(explainFailure(error, messages));
  };
  process.on('uncaughtException', fail);
  // Each stage of a chain listens.
  setMaxListeners(Infinity, ending.signal);
  try {
    if (await answer(program, words)) return;
    const chain = await parseChain(program, words);
    if (chain.steps.length === 1) messages.speaker += ` ${chain.steps[0].command.name}`;
    messages.isQuiet = chain.settings.quiet ?? false;
    endOnSignals(ending, messages);
    const { runChain } = await import('./run/run-chain.js');
    const failedChecks = await runChain(chain, messages, ending.signal);
    for (const reason of failedChecks) messages.say(`the check failed: ${reason}`);
    if (failedChecks.length > 0) process.exitCode = EXIT_CODES.check;
  } catch (error) {
    fail(error);
  }
}
