import { normalize } from '../camera.js';
import { blueOf, greenOf, packColor, redOf, type Color } from '../palette.js';

// Directions are to the right, down, and towards the viewer.
const [KEY_X, KEY_Y, KEY_Z] = normalize([-0.62, -0.62, 0.62]);
const [FILL_X, FILL_Y, FILL_Z] = normalize([0.85, 0.15, 0.4]);
const [GLINT_X, GLINT_Y, GLINT_Z] = normalize([KEY_X, KEY_Y, KEY_Z + 1]);

const AMBIENT = 0.06;
const KEY = 1.1;
const FILL = 0.17;
const SKY = 0.08;
/** What a face gets that looks at the viewer. It shows its colour as it is, like the legend. */
const FRONTAL = AMBIENT + KEY * KEY_Z + FILL * FILL_Z + SKY;

/** A warm light from the upper left and a cool one from the right, on both sides of a face. */
export class Light {
  private red = 1;
  private green = 1;
  private blue = 1;
  private glint = 0;
  private readonly gloss: number;

  /** @param gloss The brightest highlight, in levels of 255. */
  constructor(gloss: number) {
    this.gloss = gloss;
  }

  /** Sets the normal, of any length above 0. */
  face(normalX: number, normalY: number, normalZ: number): void {
    const length = Math.sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
    const scale = (normalZ < 0 ? -1 : 1) / length;
    const x = scale * normalX;
    const y = scale * normalY;
    const z = scale * normalZ;
    const key = KEY * Math.max(0, x * KEY_X + y * KEY_Y + z * KEY_Z);
    const fill = FILL * Math.max(0, x * FILL_X + y * FILL_Y + z * FILL_Z);
    // The root stands in for the gamma of sRGB.
    const level = Math.sqrt((AMBIENT + key + fill + SKY * (1 - y)) / FRONTAL);
    const warmth = 0.2 * (level - 1);
    this.red = level * (1 + warmth);
    this.green = level;
    this.blue = level * (1 - 1.2 * warmth);
    let glint = Math.max(0, x * GLINT_X + y * GLINT_Y + z * GLINT_Z);
    for (let squarings = 0; squarings < 5; squarings++) glint *= glint;
    this.glint = this.gloss * glint;
  }

  shade(color: Color): Color {
    const { red, green, blue, glint } = this;
    return packColor(
      red * redOf(color) + glint,
      green * greenOf(color) + glint,
      blue * blueOf(color) + glint,
    );
  }
}
