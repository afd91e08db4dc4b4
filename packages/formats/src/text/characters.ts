export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const HASH = 35;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const BACKSLASH = 92;
/** What DOS put at the end of a text file. */
export const END_OF_FILE = 26;
/** Turns an ASCII letter into lower case when it is or-ed in. */
export const LOWER_CASE = 32;

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

/** A name or a comment: UTF-8 where it is valid, and Latin-1 otherwise. */
export function decodeText(bytes: Uint8Array): string {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf8');
  return text.includes('\ufffd') ? latin1(bytes) : text;
}

export function isControl(code: number): boolean {
  return code < TAB || (code > CR && code < SPACE && code !== END_OF_FILE);
}

export function isText(bytes: Uint8Array): boolean {
  return !bytes.some(isControl);
}

/** Whether these last bytes of a binary file are the line end or the zeros that some writers add. */
export function isPadding(bytes: Uint8Array): boolean {
  return bytes.length <= 8 && bytes.every((byte) => [0, LF, CR, SPACE].includes(byte));
}

/** A user's text made safe to write as part of one line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
}

/** Text from a file, made short and safe for a message. */
export function quote(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${short.replace(/[\p{C}\u2028\u2029]/gu, '?')}"`;
}
