// Flags, config files and payloads carry values as people type them. Each function here returns
// the value that was meant, or the input unchanged so that the caller can refuse it.

const SWITCHES = new Map([
  ...['on', 'true', 'yes', '1'].map((word) => [word, true] as const),
  ...['off', 'false', 'no', '0'].map((word) => [word, false] as const),
]);

export function looseBoolean(value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  return SWITCHES.get(String(value).trim().toLowerCase()) ?? value;
}

export function looseNumber(value: unknown): unknown {
  const isNumeral = typeof value === 'string' && /^(0x[\da-f]+|-?\d+(\.\d+)?)$/i.test(value.trim());
  return isNumeral ? Number(value) : value;
}
