export type Log = (message: string) => void;

const QUIET_MS = 60_000;
const MESSAGES_KEPT = 100;

/** Says each thing at most once a minute, so that a flood of bad payloads cannot fill a disk. */
export function withoutRepeats(log: Log): Log {
  const saidAtMs = new Map<string, number>();
  return (message) => {
    if (performance.now() - (saidAtMs.get(message) ?? -Infinity) < QUIET_MS) return;
    if (saidAtMs.size >= MESSAGES_KEPT) saidAtMs.clear();
    saidAtMs.set(message, performance.now());
    log(message);
  };
}
