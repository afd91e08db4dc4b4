// The kinds of value that options take. Ranges are the operations' business.

export interface ValueKind<Value> {
  /** Stands for the value in help. */
  readonly placeholder: string;
  /** Completes "--flag must be …". */
  readonly expected: string;
  readonly choices?: readonly string[];
  /** Undefined when the text is no such value. */
  parse(text: string): Value | undefined;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function parseNumber(text: string): number | undefined {
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** A number times `base` for a final k, its square for M, and so on. */
function parseScaled(text: string, base: number): number | undefined {
  const power = 'kmgt'.indexOf(text.slice(-1).toLowerCase()) + 1;
  const amount = parseNumber(power > 0 ? text.slice(0, -1) : text);
  // Rounding to 15 digits makes 1.1k exactly 1100.
  return amount === undefined || amount < 0 ? undefined : +(amount * base ** power).toPrecision(15);
}

export function text(placeholder: string): ValueKind<string> {
  return { placeholder, expected: 'a name', parse: (given) => given || undefined };
}

export const number: ValueKind<number> = {
  placeholder: 'X',
  expected: 'a number',
  parse: parseNumber,
};

export const count: ValueKind<number> = {
  placeholder: 'N',
  expected: 'a whole number such as 8, 1e6 or 10M',
  parse(given) {
    const amount = parseScaled(given, 1000);
    return Number.isSafeInteger(amount) ? amount : undefined;
  },
};

export const byteSize: ValueKind<number> = {
  placeholder: 'SIZE',
  expected: 'a size such as 512M or 2G',
  parse: (given) => parseScaled(given.replace(/(?<=[kmgt])i?b$/i, ''), 1024),
};

export const share: ValueKind<number> = {
  placeholder: 'SHARE',
  expected: 'a share such as 0.1 or 10%',
  parse(given) {
    if (!given.endsWith('%')) return parseNumber(given);
    const percent = parseNumber(given.slice(0, -1));
    return percent === undefined ? undefined : +(percent / 100).toPrecision(15);
  },
};

export const length: ValueKind<number | `${number}%`> = {
  placeholder: 'LENGTH',
  expected: 'a length such as 0.05 or 0.1%',
  parse(given) {
    const isShare = given.endsWith('%');
    const amount = parseNumber(isShare ? given.slice(0, -1) : given);
    if (amount === undefined || amount < 0) return undefined;
    return isShare ? `${amount}%` : amount;
  },
};

export function oneOf<const Choice extends string>(...choices: Choice[]): ValueKind<Choice> {
  const isOneWord = choices.length === 1;
  return {
    placeholder: isOneWord ? choices[0] : 'NAME',
    expected: isOneWord ? choices[0] : `one of ${choices.join(', ')}`,
    choices,
    parse: (given) => choices.find((choice) => choice === given.toLowerCase()),
  };
}

function parseCoordinate(text: string): number | undefined {
  if (!/^[+-]?inf(inity)?$/i.test(text)) return parseNumber(text);
  return text.startsWith('-') ? -Infinity : Infinity;
}

type Numbers<Names> = { readonly [Index in keyof Names]: number };

/** Numbers with commas between them, one for each name. They may be infinite. */
export function numbers<const Names extends readonly string[]>(
  ...names: Names
): ValueKind<Numbers<Names>> {
  return {
    placeholder: names.join(),
    expected: `${names.length} numbers with commas between them (${names.join()})`,
    parse(given) {
      const values = given.split(',').map((part) => parseCoordinate(part.trim()));
      const isWhole = values.length === names.length && !values.includes(undefined);
      return isWhole ? (values as Numbers<Names>) : undefined;
    },
  };
}

export function either<A, B>(first: ValueKind<A>, second: ValueKind<B>): ValueKind<A | B> {
  return {
    placeholder: `${first.placeholder}|${second.placeholder}`,
    expected: `${first.expected}, or ${second.expected}`,
    choices: first.choices ?? second.choices,
    parse: (given) => first.parse(given) ?? second.parse(given),
  };
}

export const names: ValueKind<string[]> = {
  placeholder: 'NAME,...',
  expected: 'names with commas between them',
  parse: (given) => (given.split(',').includes('') ? undefined : given.split(',')),
};
