import { MeshpipeError } from '@meshpipe/core';

export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new MeshpipeError('usage', `${name} must be one of ${choices.join(', ')}, not ${value}`);
}
