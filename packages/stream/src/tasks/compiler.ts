import { setFlagsFromString } from 'node:v8';

/** The bytecode that a function runs between V8's looks at it: about eight times the default. */
const INTERRUPT_BUDGET = 1_000_000;

/**
 * Keeps V8 from optimising, in every thread, code that is merely warm. That saves a job on two
 * threads nearly a tenth of its work. Only Node 20's V8 has the flag, and others complain of it.
 */
export function delayOptimising(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);
}
