import { MeshpipeError } from '@meshpipe/core';

export function checkCount(flag: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const wanted = `a whole number from ${least} to ${most.toLocaleString('en')}`;
  throw new MeshpipeError('usage', `${flag} must be ${wanted}, not ${value}`);
}

export function checkAngle(flag: string, degrees: number | undefined): void {
  if (degrees === undefined || (degrees >= 0 && degrees <= 180)) return;
  throw new MeshpipeError('usage', `${flag} must be from 0 to 180 degrees, not ${degrees}`);
}
