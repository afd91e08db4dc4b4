// The ways in which a run ends badly. Aborting its signal ends every job, and a job removes its
// unfinished output as it ends, so the process may go right after.
import { MeshpipeError } from '@meshpipe/core';
import type { Messages } from './terminal/messages.js';

export const EXIT_CODES = { done: 0, failure: 1, usage: 2, check: 3 } as const;

const SIGNALS = { SIGINT: 'interrupted', SIGTERM: 'terminated', SIGHUP: 'the terminal hung up' };

export function endOnSignals(ending: AbortController, messages: Messages): void {
  for (const [signal, cause] of Object.entries(SIGNALS)) {
    process.once(signal, () => {
      ending.abort();
      messages.say(cause);
      // Dying of the signal, and not exiting with a code, makes a calling script stop too.
      process.kill(process.pid, signal);
    });
  }
}

function isClosedPipe(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code, cause } = error as NodeJS.ErrnoException;
  // Pipes that Node itself sets up between processes are sockets.
  return code === 'EPIPE' || (code === 'ECONNRESET' && isWrite(error)) || isClosedPipe(cause);
}

function isWrite({ syscall }: NodeJS.ErrnoException): boolean {
  return syscall === 'write';
}

/** Says what went wrong, and gives the exit code. */
export function explainFailure(error: unknown, messages: Messages): number {
  if (isClosedPipe(error)) {
    messages.clearBar();
    return EXIT_CODES.done;
  }
  if (error instanceof MeshpipeError) {
    messages.say(error.message);
    return error.kind === 'usage' ? EXIT_CODES.usage : EXIT_CODES.failure;
  }
  if (error instanceof RangeError && error.message.includes('allocation failed')) {
    messages.say('the system has no more memory to give; lower --memory');
  } else if (error instanceof Error && 'syscall' in error) {
    messages.say(error.message);
  } else {
    messages.say('this is a bug in meshpipe; please report it with the lines below');
    messages.write(`${error instanceof Error ? error.stack : String(error)}\n`);
  }
  return EXIT_CODES.failure;
}
