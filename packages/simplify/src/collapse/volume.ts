import type { Surface } from '../surface.js';
import type { Patch } from './patch.js';
import type { Step } from './step.js';

/** The correction is at most this many times the step's own RMS error. */
const LARGEST_CORRECTION = 2;

/**
 * Quadrics place a vertex close to the planes round it, but the faces between such vertices cut
 * through curved surfaces, always on the same side. Moving the vertex along its normal until the
 * collapse keeps the volume (Lindstrom and Turk: Fast and memory efficient polygonal
 * simplification) removes that bias. Where the planes meet exactly, it stays exactly.
 *
 * It changes the offset of a step whose patch is set and whose edge has two faces.
 */
export function keepVolume(surface: Surface, patch: Patch, step: Step, error: number): void {
  const { positions, topology } = surface;
  const { offset } = step;
  const placeX = positions[3 * step.kept] + offset[0];
  const placeY = positions[3 * step.kept + 1] + offset[1];
  const placeZ = positions[3 * step.kept + 2] + offset[2];
  // The faces' normals, each twice its area long, and six times the volume that the move sweeps.
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let swept = 0;
  for (let i = -2; i < patch.count; i++) {
    const h = i >= 0 ? patch.corner(i) : i === -1 ? patch.edge : patch.twin;
    const a = 3 * topology.origin(h);
    const b = 3 * topology.target(h);
    const c = 3 * topology.apex(h);
    const ax = positions[a];
    const ay = positions[a + 1];
    const az = positions[a + 2];
    const ux = positions[b] - ax;
    const uy = positions[b + 1] - ay;
    const uz = positions[b + 2] - az;
    const vx = positions[c] - ax;
    const vy = positions[c + 1] - ay;
    const vz = positions[c + 2] - az;
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    sumX += x;
    sumY += y;
    sumZ += z;
    swept += x * (placeX - ax) + y * (placeY - ay) + z * (placeZ - az);
  }
  const length = Math.sqrt(sumX * sumX + sumY * sumY + sumZ * sumZ);
  if (length === 0) return;
  const limit = LARGEST_CORRECTION * error;
  const scale = Math.max(-limit, Math.min(limit, -swept / length)) / length;
  offset[0] += scale * sumX;
  offset[1] += scale * sumY;
  offset[2] += scale * sumZ;
}
