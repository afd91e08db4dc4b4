/**
 * - `input`: the data is damaged, ambiguous or unfit for the operation.
 * - `usage`: an option is missing or out of range.
 * - `memory`: the work does not fit the memory budget.
 * - `system`: a disk, a pipe or a worker failed.
 */
export type ErrorKind = 'input' | 'usage' | 'memory' | 'system';

/** A failure that the user can act on. Its message is one line. Any other error is a bug. */
export class MeshpipeError extends Error {
  override readonly name = 'MeshpipeError';
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}

/** Refuses an option whose value is not one of its `choices`. */
export function checkChoice(flag: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new MeshpipeError('usage', `${flag} must be one of ${choices.join(', ')}, not ${value}`);
}
